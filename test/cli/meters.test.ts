import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';
import { TestLink } from '../helpers/link.js';
import { concatenate, gaussianFloats } from '../helpers/signals.js';

const PROFILE = ['--profile', 'ofdm-5mhz'];

describe('measure', () => {
  test('finds the error put into the symbols, and sees more of the mask at a higher rate', () => {
    const path = scratchFolder();
    const symbols = knownSymbols(1, 300 * 100 + 7);
    const noise = gaussianFloats(symbols.length, 2);
    writeFileSync(path('sent.cf32'), symbols);
    writeFileSync(
      path('noisy.cf32'),
      symbols.map((value, i) => value + 0.05 * Math.SQRT1_2 * noise[i]),
    );
    const rate = ['--rate', '30.72M'];
    waveloomJson(['modulate', ...PROFILE, ...rate, '--in', path('noisy.cf32'), '--out', path('air.cf32')]);
    const result = waveloomJson([
      ...['measure', path('air.cf32'), ...PROFILE, ...rate, '--symbols', path('sent.cf32')],
      ...['--mask', 'lte-ue-5mhz', '--power-dbm', '40', '--plot', path('plot.svg')],
    ]);
    expect(Math.abs(result.evmPercent - 5)).toBeLessThan(0.2);
    expect(result.powerDbfs).toBeCloseTo(-12, 0);
    expect(result).toMatchObject({ aclrCoverage: 1, frames: null, mask: { complete: true } });
    // Plain OFDM has 27 dB under the 18 dBm of 30 kHz in band, where the limit is −15 dBm.
    expect(Math.abs(result.mask.marginDb + 7)).toBeLessThan(1.5);
    expect(result.subcarrierMseDb).toHaveLength(300);
    const svg = readFileSync(path('plot.svg'), 'utf8');
    expect(svg).not.toMatch(/NaN|Infinity/);
    // Four segments on each side are drawn, although the third is only one filter wide.
    expect(svg.match(/d="M[^"]+L[^"]+"[^>]+stroke="#d55e00"/g)).toHaveLength(8);
  });

  test('measures frames with no reference, and says what it could not check', () => {
    const path = scratchFolder()('air.cf32');
    const frames = new TestLink('ofdm-5mhz').frames(4, '16qam-1/2', 1500);
    writeFileSync(
      path,
      concatenate([...frames, new Float32Array(4000), Float32Array.of(NaN, 0, 0, Infinity)]),
    );
    const { stdout, stderr } = waveloom(['measure', path, ...PROFILE, '--mask', 'lte-ue-5mhz']);
    expect(stdout).toMatch(/EVM +0\.0\d %, over 4 frames/);
    expect(stdout).toMatch(/24% of the adjacent channels/);
    expect(stdout).toMatch(/passes, where visible/);
    expect(stderr).toMatch(/2 samples are NaN/);
    expect(stderr).toMatch(/that part was not checked/);
    expect(waveloom(['measure', path, ...PROFILE, '--symbols', path]).stderr).toMatch(/little likeness/);
  });

  test('--ppm brings a mistuned signal back between its leakage bands', () => {
    const path = scratchFolder();
    writeFileSync(path('air.cf32'), concatenate(new TestLink('fc-5mhz').frames(4, '16qam-1/2', 1500)));
    const mistune = ['--rate', '7.68M', '--impair', 'frequencyOffsetHz=-500k,clockOffsetPpm=-100'];
    waveloomJson(['convert', path('air.cf32'), path('off.cf32'), ...mistune]);
    const measure = ['measure', path('off.cf32'), '--profile', 'fc-5mhz', '--frequency', '5G'];
    expect(waveloomJson(measure).scrDb).toBeGreaterThan(-10);
    const corrected = waveloomJson([...measure, '--ppm', '100']);
    expect(corrected).toMatchObject({ frames: 4, sampleRate: 7.68e6 });
    expect(corrected.scrDb).toBeLessThan(-30);
  });

  test('noise has a spectrum but no EVM', () => {
    const path = scratchFolder();
    writeFileSync(path('noise.cf32'), gaussianFloats(10_000, 1));
    expect(waveloomJson(['measure', path('noise.cf32'), ...PROFILE, '--plot', path('a.svg')])).toMatchObject({
      evmPercent: null,
      ccdfPaprDb: null,
      frames: 0,
      leakageDb: expect.any(Number),
    });
    expect(readFileSync(path('a.svg'), 'utf8')).not.toMatch(/NaN|Infinity/);
  });

  test('refuses what it cannot measure', () => {
    const path = scratchFolder();
    writeFileSync(path('short.cf32'), gaussianFloats(200, 1));
    writeFileSync(path('zeros.cf32'), new Float32Array(10_000));
    expectRefusal(['measure', path('short.cf32'), ...PROFILE], /at least 4096 samples/);
    expectRefusal(['measure', path('zeros.cf32'), ...PROFILE], /no signal/);
    expectRefusal(
      ['measure', path('zeros.cf32'), ...PROFILE, '--mask', 'tight-5mhz', '--power-dbm', '3'],
      /in dBm/,
    );
  });
});

describe('compare', () => {
  test('takes profiles of different rates, and a subband off centre', () => {
    const path = scratchFolder();
    writeFileSync(path('<moved>.yaml'), 'version: 1\nbase: fc-narrow\nwaveform: { centreHz: 1.92M }');
    const [plain, moved] = waveloomJson([
      'compare',
      'ofdm-1.4mhz',
      path('<moved>.yaml'),
      '--plot',
      path('a.svg'),
    ]);
    expect(plain).toMatchObject({ name: 'ofdm-1.4mhz', sampleRate: 1.92e6 });
    expect(plain.mseDb).toBeLessThan(-100);
    // Gaussian noise has 9.64 dB.
    expect(Math.abs(plain.ccdfPaprDb - 9.64)).toBeLessThan(0.4);
    expect(plain.paprDb).toBeGreaterThan(plain.ccdfPaprDb);
    expect(moved.scrDb).toBeLessThan(plain.scrDb - 8);
    expect(moved.mseDb).toBeLessThan(-35);
    expect(moved.latencySeconds).toBeGreaterThan(plain.latencySeconds);
    expect(moved).toMatchObject({ txMsps: expect.any(Number), rxMsps: expect.any(Number) });
    const svg = readFileSync(path('a.svg'), 'utf8');
    expect(svg).toContain('&#60;moved&#62;');
    expect(svg).not.toMatch(/NaN|Infinity/);
  });

  test('refuses a bad name before it does any work', () => {
    expectRefusal(['compare', 'ofdm-5mhz', 'ofdm-5mzh'], /did you mean "ofdm-5mhz"/);
  });
});
