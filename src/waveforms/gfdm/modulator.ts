import { allocateComplex, complexCount } from '../../dsp/complex.js';
import { requireLength } from '../../native/kernel.js';
import type { Modulator } from '../waveform.js';
import {
  allocateGrid,
  copyValue,
  multiplyGrid,
  transformAlongK,
  transformAlongM,
  twiddleGrid,
  writeInTimeOrder,
} from './grid.js';
import { bindGfdmKernel } from './kernels.js';
import type { Pulse } from './pulse.js';

/** Both give the same samples. The cost of the second grows with the width of the pulse's spectrum. */
export const TRANSMITTER_FORMS = ['characteristic-matrix', 'sparse-frequency'] as const;
export type TransmitterForm = (typeof TRANSMITTER_FORMS)[number];

type Synthesis = (symbols: Float32Array, blocks: number, output: Float32Array) => void;

/** What a form applies before the transform along k, and what after it. */
interface Steps {
  readonly convolves: boolean;
  readonly weights: Float64Array;
}

/** Symbols fill one subsymbol after another, each from its lowest active subcarrier. */
export class GfdmModulator implements Modulator {
  private readonly synthesise: Synthesis;
  /** The falling ramp of the last block, which overlaps the rising ramp of the next. */
  private readonly tail: Float32Array;
  private hasTail = false;

  constructor(
    private readonly pulse: Pulse,
    form: TransmitterForm = 'characteristic-matrix',
  ) {
    const { K, M, amplitude, rampSamples } = pulse.lattice;
    const convolves = form === 'sparse-frequency';
    const weights = twiddleGrid(pulse.lattice, 'inverse', amplitude / (M * Math.sqrt(K)));
    if (!convolves) multiplyGrid(weights, pulse.filter.response);
    const steps = { convolves, weights };
    this.tail = allocateComplex(rampSamples);
    this.synthesise = fusedSynthesis(pulse, steps, this.tail) ?? plainSynthesis(pulse, steps, this.tail);
  }

  modulate(symbols: Float32Array, output: Float32Array): number {
    const { symbolsPerBlock, periodSamples } = this.pulse.lattice;
    const blocks = Math.floor(complexCount(symbols) / symbolsPerBlock);
    requireLength('output', output, 2 * blocks * periodSamples);
    this.synthesise(symbols, blocks, output);
    this.hasTail ||= blocks > 0;
    return blocks * periodSamples;
  }

  finish(output: Float32Array): number {
    if (!this.hasTail) return 0;
    output.set(this.tail);
    this.tail.fill(0);
    this.hasTail = false;
    return complexCount(this.tail);
  }
}

function plainSynthesis(
  { lattice, filter }: Pulse,
  { convolves, weights }: Steps,
  tail: Float32Array,
): Synthesis {
  const { M, size, subcarriers, firstSubsymbol, symbolsPerBlock, periodSamples } = lattice;
  const [forwardM, inverseM] = [transformAlongM(lattice, 'forward'), transformAlongM(lattice, 'inverse')];
  const inverseK = transformAlongK(lattice, 'inverse');
  const spread = allocateGrid(lattice);
  const grid = convolves ? allocateGrid(lattice) : spread;
  return (symbols, blocks, output) => {
    for (let block = 0; block < blocks; block++) {
      spread.fill(0);
      for (let i = 0; i < symbolsPerBlock; i++) {
        const m = firstSubsymbol + Math.floor(i / subcarriers.length);
        copyValue(symbols, block * symbolsPerBlock + i, spread, subcarriers[i % subcarriers.length] * M + m);
      }
      forwardM(spread);
      if (convolves) filter.convolve(spread, grid);
      inverseK(grid);
      multiplyGrid(grid, weights);
      inverseM(grid);
      const samples = output.subarray(2 * block * periodSamples, 2 * (block + 1) * periodSamples);
      const body = writeInTimeOrder(lattice, grid, samples.subarray(2 * (periodSamples - size)));
      samples.copyWithin(0, 2 * size);
      for (let i = 0; i < tail.length; i++) {
        const height = lattice.rise(i >> 1);
        samples[i] = samples[i] * height + tail[i];
        tail[i] = body[i] * (1 - height);
      }
    }
  };
}

/** The same in one native call. */
function fusedSynthesis(
  pulse: Pulse,
  { convolves, weights }: Steps,
  tail: Float32Array,
): Synthesis | undefined {
  const { lattice, filter } = pulse;
  const tapRows = allocateComplex(filter.shifts.length * lattice.M);
  filter.packTaps(tapRows);
  return bindGfdmKernel(
    'wl_modulate_gfdm',
    `int taps, const int32_t *shifts, const float *tap_rows, const float *weights, const float *rise, float *tail,
     const float *symbols, int blocks, float *output`,
    pulse,
  )?.bind(
    undefined,
    convolves ? filter.shifts.length : 0,
    Int32Array.from(filter.shifts),
    tapRows,
    Float32Array.from(weights),
    tail.map((_, i) => lattice.rise(i >> 1)),
    tail,
  );
}
