import { BankSettings, loadChannelBank } from '../../config/channel-bank.js';
import { checkSettings } from '../../config/validate.js';
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { CHUNK_SAMPLES } from '../../stream/ports.js';
import { requireComplex, requireFunction, requireList } from '../../support/arguments.js';
import { Type } from '../../support/bundled/typebox.js';
import { InputError } from '../../support/errors.js';
import { Settings } from '../../support/schema.js';
import * as banks from '../../transforms/channelizer/index.js';
import type { ChunkListener } from '../chunk-listener.js';

/** As the `channelizer` block has them. It takes `channels` or a `design`. */
export interface ChannelBankSettings {
  readonly channels?: number;
  /** The band's rate over a channel's. By default half the channels. */
  readonly decimation?: number;
  /** The share of a channel that is flat. By default 0.8. */
  readonly passband?: number;
  /** The critically sampled bank, which reconstructs exactly. */
  readonly exact?: boolean;
  /** Puts the band's centre between two channels, and not in the middle of one. */
  readonly edgeAtCentre?: boolean;
  /** The path of a file from `waveloom design channelizer`. */
  readonly design?: string;
}

export interface Channelizer {
  readonly decimation: number;
  /** The centre of each channel, lowest first, in turns per sample of the band. */
  readonly centres: readonly number[];
  /** How long a channel's centre is delayed, in samples of the channel. */
  readonly delaySamples: number;
  push(samples: Float32Array): void;
  /** Gives the filter's tail. The next samples start a new stream. */
  flush(): void;
}

export interface Resynthesizer {
  /** How late the band comes out of a channelizer and this together, in samples of the band. */
  readonly delaySamples: number;
  /** Takes as many samples of every channel. */
  push(channels: readonly Float32Array[]): void;
  /** Gives the filter's tail. The next samples start a new stream. */
  flush(): void;
}

const Schema = Settings({ ...BankSettings.properties, design: Type.Optional(Type.String()) });

/** Splits a band into equal channels. The samples given to `onChannels` are valid only during the call. */
export function createChannelizer(
  settings: ChannelBankSettings,
  onChannels: (channels: readonly Float32Array[]) => void,
): Channelizer {
  const bank = bankOf(settings, 'createChannelizer');
  requireFunction('onChannels', onChannels);
  const centres = Array.from({ length: bank.channels }, (_, k) => banks.channelOffsetHz(bank, k, 1));
  let splitter: banks.Channelizer | undefined;
  const push = (samples: Float32Array): void => {
    requireComplex('samples', samples);
    for (let start = 0; start < complexCount(samples); start += CHUNK_SAMPLES) {
      const { output } = (splitter ??= new banks.Channelizer(bank, CHUNK_SAMPLES));
      const count = splitter.process(complexView(samples, start, CHUNK_SAMPLES));
      if (count > 0) onChannels(centres.map((_, channel) => output.samplesOf(channel, count)));
    }
  };
  return {
    decimation: bank.decimation,
    centres: [...centres],
    delaySamples: banks.channelDelaySamples(bank) / bank.decimation,
    push,
    flush() {
      if (splitter) push(allocateComplex(splitter.tailSamples));
      splitter = undefined;
    },
  };
}

/** Joins the channels of a channelizer with the same settings into a band. */
export function createResynthesizer(settings: ChannelBankSettings, onSamples: ChunkListener): Resynthesizer {
  const bank = bankOf(settings, 'createResynthesizer');
  requireFunction('onSamples', onSamples);
  const output = allocateComplex(CHUNK_SAMPLES);
  let joiner: banks.Resynthesizer | undefined;
  const push = (channels: readonly Float32Array[]): void => {
    const total = commonCount(channels, bank.channels);
    for (let start = 0; start < total;) {
      const { input } = (joiner ??= new banks.Resynthesizer(bank, CHUNK_SAMPLES));
      const count = Math.min(input.capacity, total - start);
      channels.forEach((samples, channel) =>
        input.samplesOf(channel).set(complexView(samples, start, count)),
      );
      onSamples(complexView(output, 0, joiner.process(count, output)));
      start += count;
    }
  };
  return {
    delaySamples: bank.delaySamples,
    push,
    flush() {
      if (joiner) push(Array<Float32Array>(bank.channels).fill(allocateComplex(joiner.tailSamples)));
      joiner = undefined;
    },
  };
}

function bankOf(settings: ChannelBankSettings, where: string): banks.ChannelBank {
  const { design, ...rest } = checkSettings(Schema, settings, where);
  return loadChannelBank(rest, design);
}

function commonCount(channels: readonly Float32Array[], expected: number): number {
  requireList('channels', channels, expected, expected);
  for (const [channel, samples] of channels.entries()) {
    requireComplex(`channel ${channel}`, samples);
    if (samples.length !== channels[0].length)
      throw new InputError(`channel ${channel} must be as long as channel 0`);
  }
  return complexCount(channels[0]);
}
