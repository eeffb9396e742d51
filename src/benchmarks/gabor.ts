import { allocateComplex, complexView } from '../dsp/complex.js';
import { DriftingTone } from '../dsp/drifting-tone.js';
import { Random } from '../dsp/random.js';
import { allocateLarge } from '../native/large-memory.js';
import { CHUNK_SAMPLES } from '../stream/ports.js';
import { Exciser, EXCISION_DEFAULTS, excisionWindows } from '../transforms/gabor/exciser.js';
import { coefficientCount, createGaborTransform, periodicGaussian } from '../transforms/gabor/index.js';
import type { BenchmarkCase } from './harness.js';

const SIGNAL_SAMPLES = 8 * CHUNK_SAMPLES;
const NOISE_AMPLITUDE = 0.01;

export const excision: BenchmarkCase = {
  name: 'excision',
  description:
    'the default excision, on noise with a drifting tone 20 dB above it and a pulse in every chunk',
  unit: 'msps',
  prepare() {
    const random = new Random(1);
    const signal = allocateComplex(SIGNAL_SAMPLES);
    const amplitude = 10 * Math.SQRT2 * NOISE_AMPLITUDE;
    new DriftingTone({ amplitude, centre: 0.125, swing: 0.01, periodSamples: SIGNAL_SAMPLES }).fill(signal);
    for (let i = 0; i < signal.length; i++) signal[i] += NOISE_AMPLITUDE * random.gaussian();
    for (let start = 0; start < SIGNAL_SAMPLES; start += CHUNK_SAMPLES) signal[2 * start + 100] = 1;
    let lastMagnitude = 0;
    const settings = { ...EXCISION_DEFAULTS, windows: excisionWindows(EXCISION_DEFAULTS.channels) };
    const exciser = new Exciser(settings, (samples) => (lastMagnitude = Math.hypot(samples[0], samples[1])));
    return () => {
      const { blankedSamples } = exciser;
      for (let start = 0; start < SIGNAL_SAMPLES; start += CHUNK_SAMPLES)
        exciser.push(complexView(signal, start, CHUNK_SAMPLES));
      if (!(lastMagnitude < amplitude / 2 && exciser.blankedSamples > blankedSamples))
        throw new Error('the interference was not removed');
      return SIGNAL_SAMPLES;
    };
  },
};

/** As in bench/peers/ltfat_baseline.py. */
const LATTICE = { hop: 256, channels: 1024 };
const LENGTH = 1 << 18;

export const longWindowTransform: BenchmarkCase = {
  name: 'gabor-long',
  description: `Gabor analysis in float64: ${LATTICE.channels} channels, a hop of ${LATTICE.hop}, and a window of all ${LENGTH} samples`,
  unit: 'msps',
  prepare() {
    const random = new Random(1);
    const signal = Float64Array.from({ length: 2 * LENGTH }, () => random.gaussian());
    const window = periodicGaussian(LENGTH, (LATTICE.hop * LATTICE.channels) / LENGTH);
    const first = signal.reduce((sum, value, i) => sum + value * window[i], 0);
    const transform = createGaborTransform(window, LATTICE, LENGTH);
    const coefficients = allocateLarge(2 * coefficientCount(LATTICE, LENGTH));
    return () => {
      transform.analyse(signal, coefficients);
      if (!(Math.abs(coefficients[0] - first) < 1e-10)) throw new Error('a coefficient is wrong');
      return LENGTH;
    };
  },
};
