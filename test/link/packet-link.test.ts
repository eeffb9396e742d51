import { expect, test } from 'vitest';
import { builtInProfileNames, loadProfile } from '../../src/config/profiles.js';
import { Random } from '../../src/dsp/random.js';
import { parseMcs } from '../../src/link/mcs.js';
import { createReceiver, createTransmitter } from '../../src/link/packet-link.js';
import { silence } from '../helpers/link.js';
import { collect } from '../helpers/waveforms.js';

/** The samples that must follow a frame before its packet is delivered, as docs/frame.md states them. */
function allowedWait(name: string, payloadBytes: number) {
  const { waveform } = loadProfile(name);
  if ('grid' in waveform) return 6 * waveform.grid.slotSamples;
  if ('bank' in waveform) return 8192 + 2 * waveform.bank.size;
  const isShortest = payloadBytes === 1 && /^(fbmc|fmt)-/.test(name);
  const filterSamples = waveform.frontEnd?.createFilter(() => undefined).latencySamples ?? 0;
  return filterSamples + (isShortest ? waveform.windowStart(1) - waveform.windowStart(0) : 0);
}

test.each(builtInProfileNames())('%s delivers a packet as soon as it can, with no flush', (name) => {
  const profile = loadProfile(name);
  const transmitter = createTransmitter(profile);
  const receiver = createReceiver(profile, () => undefined);
  const lengths = name.startsWith('nbiot') ? [1] : [1500, 1, 3000];
  lengths.forEach((bytes, earlier) => {
    receiver.push(silence(333 + bytes));
    receiver.push(
      collect((emit) => {
        transmitter.transmit(new Random(bytes).bytes(bytes), parseMcs('16qam-1/2'), emit);
        transmitter.drain(emit);
      }),
    );
    receiver.push(silence(allowedWait(name, bytes)));
    expect(receiver.statistics.packets).toBe(earlier + 1);
  });
});
