import { expect, test } from 'vitest';
import { loadProfile } from '../../../src/config/profiles.js';
import { checkSettings } from '../../../src/config/validate.js';
import { addScaled } from '../../../src/dsp/kernels/arithmetic.js';
import { mix } from '../../../src/dsp/kernels/rotation.js';
import { Random } from '../../../src/dsp/random.js';
import type { LinkProfile } from '../../../src/link/settings.js';
import { packagePath } from '../../../src/support/paths.js';
import { ofdm } from '../../../src/waveforms/ofdm/index.js';
import { PATIENTLY, serve } from '../../helpers/daemon.js';
import { silence, TestLink } from '../../helpers/link.js';
import { concatenate } from '../../helpers/signals.js';

const PACKETS = 300;
const NEIGHBOUR_HZ = 149.5 * 15e3 + 180e3 + 72.5 * 30e3;
const NEIGHBOUR_AMPLITUDE = Math.sqrt((1000 * 144 * 30e3) / (300 * 15e3));

const plain = (settings: object) => ({
  waveform: ofdm.create(checkSettings(ofdm.settings, settings, 'test')),
  link: {},
});
const LINKS = {
  fc: loadProfile(packagePath('config', 'neighbours', 'link.yaml')),
  plain: plain({ fftSize: 1024, subcarriers: 300 }),
};

/** Frames back to back, which are played round and round. */
function neighbourSamples(kind: 'fc' | 'plain') {
  const profile =
    kind === 'fc'
      ? loadProfile(packagePath('config', 'neighbours', 'neighbour.yaml'))
      : plain({ fftSize: 512, subcarriers: 144, subcarrierSpacingHz: 30e3 });
  const samples = concatenate(new TestLink(profile).frames(20, '64qam-3/4', 4000));
  if (kind === 'plain') mix(samples, { phaseTurns: 0, turnsPerSample: NEIGHBOUR_HZ / 15.36e6 }, samples);
  return samples;
}

function deliveredShare(
  profile: LinkProfile,
  neighbour: Float32Array,
  packets: number,
  frequencyOffsetHz = 0,
) {
  const link = new TestLink(profile);
  const random = new Random(3);
  const frames = link
    .frames(packets, '16qam-1/2', 1500)
    .flatMap((frame) => [silence(random.integer(2000)), frame]);
  const air = link.air(frames, 20, { frequencyOffsetHz, clockOffsetPpm: 10 });
  for (let start = 0; start < air.length; start += neighbour.length) {
    addScaled(neighbour.subarray(0, air.length - start), NEIGHBOUR_AMPLITUDE, air.subarray(start));
  }
  return link.receive([air]).packets.length / packets;
}

test.each([0, 10_000])(
  'with FC filters everywhere, 99 in 100 packets pass a strong neighbour, %i Hz off',
  (offsetHz) => {
    expect(deliveredShare(LINKS.fc, neighbourSamples('fc'), PACKETS, offsetHz)).toBeGreaterThanOrEqual(0.99);
  },
);

test.each([
  ['plain OFDM everywhere', LINKS.plain, 'plain'],
  ['a plain receiver', { ...LINKS.fc, waveform: { ...LINKS.fc.waveform, frontEnd: undefined } }, 'fc'],
  ['a plain neighbour', LINKS.fc, 'plain'],
] as const)('with %s, the link fails', (_name, profile, neighbour) => {
  expect(deliveredShare(profile, neighbourSamples(neighbour), 50)).toBeLessThan(0.5);
});

test('the demo of neighbours carries packets', async () => {
  const { block } = await serve(['--config', packagePath('config', 'neighbours.yaml')]);
  await expect
    .poll(async () => (await block('packet-counter')).counters.packets, PATIENTLY)
    .toBeGreaterThan(100);
  const { gauges } = await block('link-receiver');
  expect(Math.abs(gauges.snrDb - 20)).toBeLessThan(2);
});
