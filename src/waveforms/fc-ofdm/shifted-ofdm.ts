// OFDM away from 0 Hz. Each symbol's carrier starts again at the end of its prefix, as the subcarriers of a
// wider OFDM signal would, so a receiver of that wider signal needs no phase correction.
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { multiplyComplex, multiplyRows } from '../../dsp/kernels/arithmetic.js';
import { ofdmWaveform } from '../ofdm/index.js';
import type { Numerology } from '../ofdm/numerology.js';
import type { Analyser, Modulator, Waveform } from '../waveform.js';

/**
 * `centreHz` may lie beyond the sample rate: the samples are then those of the signal where it really is.
 * `symbolWindow` multiplies each symbol before its prefix is added.
 */
export function shiftedOfdm(
  numerology: Numerology,
  centreHz: number,
  symbolWindow?: readonly number[],
): Waveform {
  const plain = ofdmWaveform(numerology);
  if (centreHz === 0 && !symbolWindow) return plain;
  const turnsPerSample = centreHz / numerology.sampleRateHz;
  return {
    ...plain,
    binFrequencies: plain.binFrequencies.map((frequency) => frequency + turnsPerSample),
    createModulator: () =>
      shiftedModulator(plain.createModulator(), numerology, turnsPerSample, symbolWindow),
    createAnalyser: () => shiftedAnalyser(plain.createAnalyser(), numerology, turnsPerSample),
  };
}

function shiftedModulator(
  plain: Modulator,
  numerology: Numerology,
  turnsPerSample: number,
  symbolWindow?: readonly number[],
): Modulator {
  const { fftSize, prefixes } = numerology;
  const longest = Math.max(...prefixes);
  const factors = carrier(turnsPerSample, -longest, longest + fftSize);
  if (symbolWindow) {
    factors.forEach(
      (value, i) => (factors[i] = value * symbolWindow[((i >> 1) - longest + fftSize) % fftSize]),
    );
  }
  const symbolFactors = prefixes.map((prefix) => complexView(factors, longest - prefix, prefix + fftSize));
  let next = 0;
  return {
    modulate(symbols, output) {
      const count = plain.modulate(symbols, output);
      // Symbols in a row that have one prefix take one call.
      for (let done = 0; done < count;) {
        const [first, prefix, weights] = [done, prefixes[next], symbolFactors[next]];
        for (; done < count && prefixes[next] === prefix; next = (next + 1) % prefixes.length)
          done += prefix + fftSize;
        const run = complexView(output, first, done - first);
        multiplyRows(run, weights, run);
      }
      return count;
    },
    finish(output) {
      next = 0;
      return plain.finish(output);
    },
  };
}

function shiftedAnalyser(plain: Analyser, numerology: Numerology, turnsPerSample: number): Analyser {
  const { fftSize, subcarriers, earlySamples } = numerology;
  const factors = carrier(-turnsPerSample, -earlySamples, fftSize);
  const window = allocateComplex(fftSize);
  return {
    analyse(samples, firstBlock, bins) {
      for (let block = 0; (block + 1) * subcarriers <= complexCount(bins); block++) {
        const start = numerology.windowStart(firstBlock + block) - numerology.windowStart(firstBlock);
        multiplyComplex(factors, complexView(samples, start, fftSize), window);
        plain.analyse(window, firstBlock + block, complexView(bins, block * subcarriers, subcarriers));
      }
    },
  };
}

function carrier(turnsPerSample: number, firstSample: number, count: number): Float32Array {
  const samples = allocateComplex(count);
  for (let n = 0; n < count; n++) {
    const angle = 2 * Math.PI * turnsPerSample * (firstSample + n);
    samples[2 * n] = Math.cos(angle);
    samples[2 * n + 1] = Math.sin(angle);
  }
  return samples;
}
