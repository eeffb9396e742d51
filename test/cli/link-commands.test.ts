import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/dsp/random.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { silence, TestLink } from '../helpers/link.js';
import { concatenate, errorDb, gaussianFloats } from '../helpers/signals.js';

const PROFILE = ['--profile', 'ofdm-5mhz'];
const readFloats = (path: string) => new Float32Array(new Uint8Array(readFileSync(path)).buffer);

function withMessage(bytes = 20_000) {
  const at = scratchFolder();
  writeFileSync(at('message'), new Random(1).bytes(bytes));
  const expectArrived = () =>
    expect(readFileSync(at('received')).equals(readFileSync(at('message')))).toBe(true);
  return { at, expectArrived };
}

describe('tx and rx', () => {
  test.each(['air.cf32', 'air.cs16', 'air.cs8', 'air.cu8', 'air.sigmf-meta'])(
    'carry a file through %s',
    (name) => {
      const { at, expectArrived } = withMessage();
      const sent = waveloomJson([
        'tx',
        ...PROFILE,
        '--mcs',
        '64qam-3/4',
        '--in',
        at('message'),
        '--out',
        at(name),
      ]);
      const received = waveloomJson(['rx', ...PROFILE, '--in', at(name), '--out', at('received')]);
      expect(sent.packets).toBe(14);
      expect(received).toMatchObject({
        packets: 14,
        crcErrors: 0,
        missingPackets: 0,
        cfoHz: expect.closeTo(0, -1),
      });
      expect(received.snrDb).toBeGreaterThan(30);
      expectArrived();
    },
  );

  test('carry a file at another sample rate, on the portable path', () => {
    const { at, expectArrived } = withMessage(5000);
    const portable = { WAVELOOM_FFTW: 'off', WAVELOOM_KERNELS: 'typescript' };
    const sent = waveloomJson(
      ['tx', ...PROFILE, '--rate', '10M', '--in', at('message'), '--out', at('air.sigmf-data')],
      portable,
    );
    expect(sent.samples).toBe(statSync(at('air.sigmf-data')).size / 8);
    waveloomJson(['rx', ...PROFILE, '--in', at('air'), '--out', at('received')], portable);
    expectArrived();
  });

  test('--ppm brings a radio that is far off frequency into range', () => {
    const at = scratchFolder();
    const link = new TestLink('ofdm-5mhz');
    // A receiver whose crystal is 90 ppm fast, tuned to 2.4 GHz.
    writeFileSync(
      at('air.cf32'),
      link.air(link.frames(5, '16qam-1/2', 500), 20, { clockOffsetPpm: -90, frequencyOffsetHz: -216_000 }),
    );
    const rx = ['rx', ...PROFILE, '--in', at('air.cf32'), '--out', at('received'), '--force'];
    expect(waveloomJson(rx).packets).toBe(0);
    expect(waveloomJson([...rx, '--ppm', '90', '--frequency', '2.4G'])).toMatchObject({
      packets: 5,
      cfoHz: expect.closeTo(0, -2),
    });
  });

  test('rx reports what it lost, and writes the rest', () => {
    const at = scratchFolder();
    const link = new TestLink('ofdm-5mhz');
    const [a, b, , d] = link.frames(4, 'qpsk-1/2', 1500);
    writeFileSync(at('air.cf32'), link.air([a, b.subarray(0, 9000), d], 15, { frequencyOffsetHz: -31_000 }));
    const { status, stdout, stderr } = waveloom([
      'rx',
      ...PROFILE,
      '--in',
      at('air.cf32'),
      '--out',
      at('received'),
      '--json',
    ]);
    expect(JSON.parse(stdout)).toMatchObject({
      packets: 2,
      crcErrors: 1,
      missingPackets: 2,
      snrDb: expect.closeTo(15, 0),
      cfoHz: expect.closeTo(-31_000, -2),
    });
    expect(stderr).toMatch(/packets were lost/);
    expect(status).toBe(0);
    expect(readFileSync(at('received'))).toEqual(Buffer.concat([link.payloads[0], link.payloads[3]]));
  });

  test('an empty file gives no packets', () => {
    const { at, expectArrived } = withMessage(0);
    expect(waveloomJson(['tx', ...PROFILE, '--in', at('message'), '--out', at('air.cf32')])).toMatchObject({
      packets: 0,
      samples: 0,
    });
    expect(waveloomJson(['rx', ...PROFILE, '--in', at('air.cf32'), '--out', at('received')])).toMatchObject({
      packets: 0,
      snrDb: null,
    });
    expectArrived();
  });

  test('bad input is refused before anything is written', () => {
    const { at } = withMessage();
    const tx = ['tx', ...PROFILE, '--in', at('message'), '--out', at('air.cf32')];
    expectRefusal([...tx, '--mcs', '32qam-1/2'], /not an MCS/);
    expectRefusal([...tx, '--packet-bytes', '65537'], /--packet-bytes.*65536/);
    expectRefusal([...tx, '--profile', 'ofdm-5'], /did you mean "ofdm-5mhz"/);
    expectRefusal([...tx, '--in', at('absent')], /no such file/);
    expectRefusal([...tx, '--rate', '2M'], /too low a rate/);
    expectRefusal([...tx, '--profile', 'fc-mixed-20mhz:high', '--rate', '10M'], /too low a rate/);
    expect(existsSync(at('air.cf32'))).toBe(false);
    writeFileSync(at('air.cf32'), 'precious');
    expectRefusal(tx, /--force/);
    expectRefusal(
      ['rx', ...PROFILE, '--in', at('air.cf32'), '--out', at('air.cf32'), '--force'],
      /also the input/,
    );
    expect(readFileSync(at('air.cf32'), 'utf8')).toBe('precious');
  });
});

test('modulate puts a symbol on its subcarrier at the gain that it reports, and demodulate undoes it', () => {
  const at = scratchFolder();
  const symbols = concatenate([Float32Array.of(1000, 0), silence(299), gaussianFloats(2 * 450, 1)]);
  writeFileSync(at('in.cf32'), symbols);
  const { gain, delaySamples } = waveloomJson([
    'modulate',
    ...PROFILE,
    '--in',
    at('in.cf32'),
    '--out',
    at('air.cf32'),
  ]);
  const samples = readFloats(at('air.cf32'));
  expect([delaySamples, samples.length / 2]).toEqual([0, 552 + 2 * 548]);
  const lowest = Array.from({ length: 552 }, (_, n) => (-2 * Math.PI * 150 * (n - 40)) / 512);
  const expected = lowest.flatMap((angle) => [1000 * gain * Math.cos(angle), 1000 * gain * Math.sin(angle)]);
  expect(errorDb(samples.subarray(0, 2 * 552), expected)).toBeLessThan(-120);
  waveloomJson(['demodulate', ...PROFILE, '--in', at('air.cf32'), '--out', at('out.cf32')]);
  expect(errorDb(readFloats(at('out.cf32')), concatenate([symbols, silence(150)]))).toBeLessThan(-120);
});

test('simulate sweeps the SNR and draws the curves', () => {
  const plot = scratchFolder()('curve.svg');
  const curve = waveloomJson(['simulate', ...PROFILE, '--snr', '-6:6:6', '--packets', '10', '--plot', plot]);
  expect(curve).toMatchObject([
    { snrDb: -6, per: 1, ber: expect.closeTo(0.5, 1) },
    { snrDb: 0, per: 1, ber: expect.closeTo(0.17, 1) },
    { snrDb: 6, per: 0, ber: 0 },
  ]);
  expect(readFileSync(plot, 'utf8')).toContain('ofdm-5mhz, qpsk-1/2');
  for (const sweep of ['0:0:1', '5:1:0', '1:2', 'x'])
    expectRefusal(['simulate', ...PROFILE, '--snr', sweep], /--snr/);
  expectRefusal(
    ['simulate', ...PROFILE, '--snr', '1', '--mcs', 'qpsk', '--channel-model', 'tdl-a'],
    /noise only/,
  );
  const flat = ['simulate', ...PROFILE, '--snr', '1', '--channel-model', 'flat'];
  expectRefusal([...flat, '--delay-spread-ns', '100'], /needs a TDL/);
  expectRefusal([...flat, '--cfo', '100M'], /--cfo must be/);
});

test('profiles lists the built-in ones', () => {
  const profiles: { name: string }[] = waveloomJson(['profiles']);
  expect(profiles.filter(({ name }) => name.startsWith('ofdm-'))).toMatchObject([
    { name: 'ofdm-1.4mhz', sampleRate: 1.92e6, occupiedBandwidthHz: 1.08e6 },
    { name: 'ofdm-5mhz', sampleRate: 7.68e6, occupiedBandwidthHz: 4.5e6 },
    { name: 'ofdm-20mhz', sampleRate: 30.72e6, occupiedBandwidthHz: 19.08e6 },
    { name: 'ofdm-100mhz', sampleRate: 122.88e6, occupiedBandwidthHz: 98.28e6 },
  ]);
});

test('every benchmark runs and passes its own check', () => {
  const results = waveloomJson(['bench', '--seconds', '0.01']);
  for (const name of ['ofdm-tx', 'link-rx', 'spectrum']) expect(results[name].msps).toBeGreaterThan(0);
  expect(results['ldpc-decode'].mbps).toBeGreaterThan(0);
  expectRefusal(['bench', 'ofdm-txx'], /did you mean "ofdm-tx"/);
});
