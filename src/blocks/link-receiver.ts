import { loadProfile } from '../config/profiles.js';
import { createReceiver, type PacketReceiver } from '../link/packet-link.js';
import { defineBlock } from '../pipeline/block.js';
import { Converter } from '../stream/converter.js';
import { NO_TAGS } from '../stream/tags.js';
import { Type } from '../support/bundled/typebox.js';
import { Settings } from '../support/schema.js';
import { CellSampler } from './cell-sampler.js';
import { OffsetHz, place } from './placement.js';
import { ProfileName } from './profile-setting.js';

const STATISTICS = ['packets', 'crcErrors', 'headerErrors', 'unknownFrames', 'snrDb', 'cfoHz'] as const;

interface Chain {
  readonly converter?: Converter;
  readonly receiver: PacketReceiver;
  readonly sampler: CellSampler;
}

export const linkReceiver = defineBlock({
  name: 'link-receiver',
  description: 'Finds frames in samples and gives their good packets',
  module: import.meta.url,
  settings: Settings({ profile: ProfileName, offsetHz: Type.Optional(OffsetHz) }),
  inputs: { in: 'samples' },
  outputs: { out: 'packets' },
  counters: {
    packets: 'Good packets',
    bytes: 'The bytes in them',
    crcErrors: 'Frames whose payload was damaged or cut short',
    headerErrors: 'Preambles that no readable header followed',
    unknownFrames: 'Frames of a version or an MCS that this release does not know',
  },
  gauges: {
    snrDb: 'The SNR of the last frame',
    cfoHz: 'The frequency offset of the last frame',
    evmPercent: 'The error of recent payload cells from the nearest point of their constellation',
  },
  remote: 'constellation',

  prepare({ profile, offsetHz }, context) {
    const { baseDirectory } = context;
    const loaded = loadProfile(profile, baseDirectory);
    if (offsetHz === undefined)
      context.requireRate('in', loaded.waveform.sampleRateHz, `profile "${loaded.name}"`);
    const down =
      offsetHz === undefined ? undefined : place(loaded, context.stream('in').sampleRateHz, offsetHz).down;
    return { setup: { profile, baseDirectory, down } };
  },

  create(setup, { inputs: { in: input }, outputs: { out }, meters, remote }) {
    // One chunk can hold more packets than the output has room for. No more is read until they have gone.
    const decoded: Uint8Array[] = [];
    const build = ({ profile, baseDirectory, down }: typeof setup): Chain => {
      const receiver = createReceiver(loadProfile(profile, baseDirectory), ({ payload }) => {
        decoded.push(payload);
        meters.add('bytes', payload.length);
      });
      const sampler = new CellSampler(remote);
      receiver.watchCells(sampler.take);
      return {
        receiver,
        sampler,
        converter: down && new Converter(down, (samples) => receiver.push(samples)),
      };
    };
    let chain = build(setup);
    let ended = false;

    const flush = (): void => {
      chain.converter?.flush();
      chain.receiver.flush();
    };

    const measure = (): void => {
      const { statistics } = chain.receiver;
      for (const name of STATISTICS) meters.set(name, statistics[name]);
      meters.set('evmPercent', chain.sampler.evmPercent);
    };

    const receive = (nowMs: number): void => {
      const samples = input.peek();
      if (samples) {
        const { gapItems, frequencyHz, burstEnd } = input.tags;
        if (gapItems !== undefined || frequencyHz !== undefined) flush();
        if (chain.converter) chain.converter.push(samples, NO_TAGS);
        else chain.receiver.push(samples);
        // No samples may follow a burst for a long time, and its packet must not wait for them.
        if (burstEnd) flush();
        input.consume();
      } else if (input.ended) {
        flush();
        ended = true;
      }
      chain.sampler.publish(nowMs);
      measure();
    };

    return {
      work(nowMs) {
        if (decoded.length === 0 && !ended) receive(nowMs);
        while (decoded.length > 0 && out.write(decoded[0])) decoded.shift();
        return ended && decoded.length === 0 ? 'finished' : 'continue';
      },

      change(next) {
        const successor = build(next);
        return () => {
          flush();
          measure();
          meters.startAfresh();
          chain = successor;
        };
      },
    };
  },
});
