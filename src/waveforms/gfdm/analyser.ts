import { allocateComplex, complexCount, phasors64 } from '../../dsp/complex.js';
import { createFft } from '../../dsp/fft/index.js';
import { multiplyRows } from '../../dsp/kernels/arithmetic.js';
import { gatherComplex } from '../../dsp/kernels/gather.js';
import { requireLength } from '../../native/kernel.js';
import type { Analyser } from '../waveform.js';
import { twiddleGrid, writeInTimeOrder } from './grid.js';
import { bindGfdmKernel } from './kernels.js';
import type { Pulse } from './pulse.js';

type Analysis = (samples: Float32Array, blocks: number, bins: Float32Array) => void;

/** The DFT of each block, at the bins that the active subcarriers reach. */
export class GfdmAnalyser implements Analyser {
  private readonly run: Analysis;

  constructor(private readonly pulse: Pulse) {
    const { size, earlySamples, amplitude } = pulse.lattice;
    // They undo the gain, and the phase slope that an early window causes.
    const weights = allocateComplex(pulse.binCount);
    const turns = (bin: number): number => (pulse.binPlaces[bin] * earlySamples) / size;
    weights.set(phasors64(pulse.binCount, turns, 1 / (amplitude * Math.sqrt(size))));
    this.run = fusedAnalysis(pulse, weights) ?? plainAnalysis(pulse, weights);
  }

  analyse(samples: Float32Array, _firstBlock: number, bins: Float32Array): void {
    const { lattice, binCount } = this.pulse;
    const blocks = Math.floor(complexCount(bins) / binCount);
    if (blocks === 0) return;
    requireLength('samples', samples, 2 * ((blocks - 1) * lattice.periodSamples + lattice.size));
    this.run(samples, blocks, bins);
  }
}

function plainAnalysis(pulse: Pulse, weights: Float32Array): Analysis {
  const { lattice, binCount } = pulse;
  const fft = createFft(lattice.size, 'forward');
  const spectrum = allocateComplex(lattice.size);
  return (samples, blocks, bins) => {
    for (let block = 0; block < blocks; block++) {
      fft.run(samples.subarray(2 * block * lattice.periodSamples), spectrum);
      gatherComplex(spectrum, pulse.binPlaces, bins.subarray(2 * block * binCount));
    }
    multiplyRows(bins, weights, bins);
  };
}

/** The same in one native call. */
function fusedAnalysis(pulse: Pulse, weights: Float32Array): Analysis | undefined {
  const { lattice } = pulse;
  const twiddles = writeInTimeOrder(lattice, twiddleGrid(lattice, 'forward'), allocateComplex(lattice.size));
  return bindGfdmKernel(
    'wl_analyse_gfdm',
    'const float *twiddles, const float *weights, const float *samples, int blocks, float *bins',
    pulse,
  )?.bind(undefined, twiddles, weights);
}
