// The block form: each block's tail is wrapped round onto its start, and a prefix makes the channel cyclic too.
import { allocateComplex, complexCount, complexView } from '../../dsp/complex.js';
import { addScaled } from '../../dsp/kernels/arithmetic.js';
import { requireLength } from '../../native/kernel.js';
import type { Analyser, Modulator } from '../waveform.js';
import type { OqamPulses } from './pulses.js';
import { nearestTightFrame } from './tight-frame.js';

export interface CyclicBlock {
  readonly symbols: number;
  /** Without the prefix. */
  readonly samples: number;
  readonly prefixSamples: number;
  /** A receiver's window starts this long before the end of the prefix. */
  readonly earlySamples: number;
}

/** The pulses wrapped onto a block, and made exactly orthogonal there. */
export function cyclicPulses(
  { even, odd, phaseOrigin }: OqamPulses,
  fftSize: number,
  samples: number,
): OqamPulses {
  const wrap = (pulse: Float64Array): Float64Array => {
    const wrapped = new Float64Array(samples);
    pulse.forEach((tap, i) => (wrapped[i % samples] += tap));
    return nearestTightFrame(wrapped, fftSize).pulse;
  };
  return { even: wrap(even), odd: odd && wrap(odd), phaseOrigin };
}

/** `streaming` has pulses as long as the block. */
export function cyclicModulator(streaming: Modulator, block: CyclicBlock): Modulator {
  const { samples, prefixSamples } = block;
  const burst = allocateComplex(2 * samples);
  const [body, tail] = [complexView(burst, 0, samples), complexView(burst, samples, samples)];
  const prefix = complexView(body, samples - prefixSamples, prefixSamples);
  return {
    modulate(symbols, output) {
      let written = 0;
      for (let first = 0; first + block.symbols <= complexCount(symbols); first += block.symbols) {
        streaming.modulate(complexView(symbols, first, block.symbols), body);
        addScaled(complexView(tail, 0, streaming.finish(tail)), 1, body);
        output.set(prefix, 2 * written);
        output.set(body, 2 * (written + prefixSamples));
        written += prefixSamples + samples;
      }
      return written;
    },
    finish: () => 0,
  };
}

export function cyclicAnalyser(streaming: Analyser, block: CyclicBlock): Analyser {
  const { samples: count, prefixSamples, earlySamples } = block;
  const twice = allocateComplex(earlySamples + 2 * count);
  const fromBlockStart = twice.subarray(2 * earlySamples);
  const blockBins = 2 * block.symbols;
  return {
    analyse(samples, _firstBlock, bins) {
      for (let done = 0; (done + 1) * blockBins <= complexCount(bins); done++) {
        const window = complexView(samples, done * (prefixSamples + count), count);
        requireLength('samples', window, 2 * count);
        twice.set(window);
        twice.set(window, 2 * count);
        twice.copyWithin(4 * count, 0, 2 * earlySamples);
        streaming.analyse(fromBlockStart, 0, complexView(bins, done * blockBins, blockBins));
      }
    },
  };
}
