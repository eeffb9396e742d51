import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../src/config/profiles.js';
import { allocationOf, channelOf } from '../../src/measure/allocation.js';
import { EmissionMeter } from '../../src/measure/emission.js';
import { confinement, leakageBands, measuringFilterGain } from '../../src/measure/leakage.js';
import { bandAround, PowerSpectrum } from '../../src/measure/power-spectrum.js';
import { powerToDb } from '../../src/support/decibels.js';
import { knownSymbols } from '../../src/waveforms/known-symbols.js';
import { SymbolModulator } from '../../src/waveforms/symbol-modulator.js';
import { scratchFolder } from '../helpers/cli.js';
import { gaussianFloats, tone } from '../helpers/signals.js';

const FIVE_MHZ = bandAround(0, 4.5e6);

/** Each tone is an offset in hertz and a level in dB. */
function readTones(rateHz: number, allocation: typeof FIVE_MHZ, tones: [number, number][]) {
  const meter = new EmissionMeter(rateHz, allocation);
  const parts = tones.map(([hz, db]) => tone(meter.size, hz / rateHz, 10 ** (db / 20)));
  meter.push(parts[0].map((_, i) => parts.reduce((sum, part) => sum + part[i], 0)));
  return meter.read();
}

function readOfdm(name: string, blocks: number) {
  const { waveform } = loadProfile(name);
  const meter = new EmissionMeter(waveform.sampleRateHz, allocationOf(waveform));
  new SymbolModulator(waveform, (samples) => meter.push(samples)).push(
    knownSymbols(5, blocks * waveform.symbolsPerBlock),
  );
  return meter.read();
}

test('adjoining bands share out the power exactly, for odd and even sizes', () => {
  const bins = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(bins, fc.double({ min: -6, max: 6, noNaN: true }), (powers, cutHz) => {
      const spectrum = new PowerSpectrum(Float64Array.from(powers), 10);
      const parts =
        spectrum.power({ lowerHz: -9, upperHz: cutHz }) + spectrum.power({ lowerHz: cutHz, upperHz: 9 });
      expect(parts).toBeCloseTo(
        powers.reduce((sum, power) => sum + power),
        9,
      );
    }),
  );
});

test('an allocation gets the standard channel that it fills, or else one about itself', () => {
  const channel = (name: string) => channelOf(allocationOf(loadProfile(name).waveform));
  expect(allocationOf(loadProfile('ofdm-5mhz').waveform)).toEqual({ lowerHz: -2257.5e3, upperHz: 2242.5e3 });
  expect(['1.4', '5', '20', '100'].map((width) => channel(`ofdm-${width}mhz`))).toEqual(
    [1.4e6, 5e6, 20e6, 100e6].map((widthHz) => bandAround(0, widthHz)),
  );
  expect(channelOf(bandAround(2e6, 900e3))).toEqual(bandAround(2e6, 1e6));
  expect(leakageBands(FIVE_MHZ)[1]).toEqual({ lowerHz: 2.75e6, upperHz: 3.84e6 });
});

describe('tones', () => {
  test('ACLR compares whole channels, and leaves the guards out', () => {
    const { aclr, spectrum } = readTones(30.72e6, FIVE_MHZ, [
      [1e6, -10],
      [2.5e6, -10],
      [-7e6, -55],
      [3e6, -100],
    ]);
    expect(powerToDb(spectrum.power(FIVE_MHZ))).toBeCloseTo(-10, 2);
    expect([aclr.lowerDb, aclr.upperDb, aclr.worseDb].map(Math.round)).toEqual([45, 90, 45]);
    expect(aclr.coverage).toBe(1);
  });

  test('leakage compares densities', () => {
    const { leakage, aclr } = readTones(7.68e6, FIVE_MHZ, [
      [0, 0],
      [-3e6, -70],
      [3.5e6, -60],
    ]);
    const widthsDb = powerToDb(4.5 / 1.09);
    expect(leakage.lowerDb).toBeCloseTo(-70 + widthsDb, 1);
    expect(leakage.worseDb).toBeCloseTo(-60 + widthsDb, 1);
    expect(aclr.coverage).toBeCloseTo(1.09 / 4.5, 6);
  });

  test('SCR takes each side against its own edge, skips the guard, and finds splatter further out', () => {
    const { scr } = readTones(1.92e6, bandAround(100e3, 360e3), [
      [0, -6],
      [200e3, 0],
      [370e3, -10],
      [550e3, -50],
      [-350e3, -46],
      [-700e3, -36],
    ]);
    expect([scr.lowerDb, scr.upperDb, scr.worseDb, scr.worstBandDb].map(Math.round)).toEqual([
      -40, -50, -40, -30,
    ]);
  });

  test('a side that the sample rate does not show is not a number, and the other side counts', () => {
    const { leakage, aclr, scr } = readTones(1.92e6, bandAround(780e3, 360e3), [
      [700e3, 0],
      [500e3, -30],
      [300e3, -40],
    ]);
    for (const sides of [leakage, aclr, scr]) {
      expect(sides.upperDb).toBeNaN();
      expect(Number.isFinite(sides.worseDb) && sides.worseDb).toBe(sides.lowerDb);
    }
  });
});

test('the measuring filter passes 180 kHz and is 100 dB down 7.5 kHz later', () => {
  expect(measuringFilterGain(90_001)).toBeCloseTo(1, 3);
  expect(measuringFilterGain(-93_750)).toBeCloseTo(0.25, 3);
  expect(powerToDb(measuringFilterGain(97_499))).toBeLessThan(-95);
});

test('white noise is as strong outside as inside', () => {
  const meter = new EmissionMeter(7.68e6, FIVE_MHZ);
  meter.push(gaussianFloats(1 << 20, 1));
  const { leakage, scr, spectrum } = meter.read();
  expect(spectrum.power(bandAround(0, Infinity))).toBeCloseTo(2, 1);
  expect(Math.abs(leakage.worseDb)).toBeLessThan(0.1);
  expect(Math.abs(scr.worseDb)).toBeLessThan(0.3);
});

describe('plain OFDM', () => {
  test('has the sum of sinc² spectra', () => {
    // Each subcarrier is a rectangular pulse of 548 samples, or of 552 once in seven.
    const pulse = (turns: number, length: number) =>
      (Math.sin(Math.PI * turns * length) / Math.sin(Math.PI * turns)) ** 2;
    const size = 4096;
    const bins = Float64Array.from({ length: size }, (_, bin) => {
      let power = 0;
      for (let k = -150; k < 150; k++) {
        const turns = bin / size - 0.5 - k / 512 + 1e-9;
        power += 6 * pulse(turns, 548) + pulse(turns, 552);
      }
      return power;
    });
    const theory = new PowerSpectrum(bins, 7.68e6);
    const allocation = { lowerHz: -2257.5e3, upperHz: 2242.5e3 };
    const { leakage, scr } = readOfdm('ofdm-5mhz', 2800);
    const leakageDb = powerToDb(
      theory.density({ lowerHz: 2.75e6, upperHz: 3.84e6 }) / theory.density(allocation),
    );
    expect(Math.abs(leakage.upperDb - leakageDb)).toBeLessThan(0.25);
    expect(Math.abs(scr.lowerDb - confinement(theory, allocation).lowerDb)).toBeLessThan(0.25);
  });

  test('at 20 MHz is 28 dB down at the edge of its channel', () => {
    const { spectrum } = readOfdm('ofdm-20mhz', 560);
    const edge = spectrum.density(bandAround(-10e6, 60e3)) + spectrum.density(bandAround(10e6, 60e3));
    expect(Math.abs(powerToDb(edge / 2 / spectrum.density(bandAround(0, 19e6))) + 28)).toBeLessThan(1);
  });
});

test('the SCR of fixed FC weights is that of an independent float64 model', () => {
  const side = [1, 1, 1, 1, 0.92298, 0.5002, 0.11833, -0.04807, 0.00955, 0.07761];
  const design = {
    parameters: { longSize: 128, hop: 64, shortSize: 32, ofdmSize: 128, subcarriers: 24 },
    weights: Array.from({ length: 32 }, (_, bin) => side[Math.abs(bin - 16)] ?? 0),
  };
  const sizes = {
    fftSize: 512,
    subcarriers: 24,
    cyclicPrefix: 36,
    longSize: 128,
    overlapSamples: 64,
    shortSize: 32,
  };
  const path = scratchFolder()('fixed.json');
  writeFileSync(path, JSON.stringify({ version: 1, waveform: { type: 'fc-ofdm', ...sizes, design } }));
  const { scr } = readOfdm(path, 2000);
  expect(Math.abs(scr.lowerDb + 52.2)).toBeLessThan(0.3);
  expect(Math.abs(scr.upperDb + 50.3)).toBeLessThan(0.3);
});

test('silence has no levels, and a rate that cannot hold the signal is refused', () => {
  const { leakage, aclr, scr } = new EmissionMeter(7.68e6, FIVE_MHZ).read();
  expect([leakage.worseDb, aclr.worseDb, scr.worseDb]).toEqual([NaN, NaN, NaN]);
  expect(() => new EmissionMeter(1.92e6, FIVE_MHZ)).toThrow(/1.92 MS\/s is too low/);
});
