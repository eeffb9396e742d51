import { allocateComplex } from '../../dsp/complex.js';
import { addScaled, multiplyReal } from '../../dsp/kernels/arithmetic.js';
import { energyOf } from '../../dsp/kernels/correlation.js';
import { gatherComplex } from '../../dsp/kernels/gather.js';
import type { Waveform } from '../../waveforms/waveform.js';
import { ChannelSmoother } from './channel-smoother.js';

/** A change with less than this share of the noise's power does too little harm to adapt an equaliser to. */
const LEAST_CHANGE = 0.05;

/** For each bin, the subcarrier on one side of it, and that one's weight, which stands twice. */
interface Neighbours {
  readonly subcarriers: Uint32Array;
  readonly weights: Float32Array;
}

/**
 * Keeps the channel fresh where bins are finer than subcarriers. A pilot then shows only how its subcarrier as a whole
 * has changed, so the change is averaged and smoothed over subcarriers, and interpolated to the bins between them.
 */
export class SubcarrierTracker {
  /** The bin at the centre of each subcarrier, ascending. */
  private readonly centres: Uint32Array;
  private readonly subcarrierOfCentre: Uint32Array;
  private readonly smoother: ChannelSmoother;
  private readonly looks: Uint32Array;
  private readonly changes: Float32Array;
  private readonly tileNoise: Float64Array;
  private readonly neighbours: readonly Neighbours[];
  private readonly term: Float32Array;

  constructor(
    { symbolBins, binFrequencies, guardSamples }: Waveform,
    private readonly gains: Float32Array,
    private readonly noisePowers: Float32Array,
  ) {
    this.centres = Uint32Array.from(new Set(symbolBins.toSorted()));
    this.subcarrierOfCentre = new Uint32Array(binFrequencies.length);
    this.centres.forEach((bin, subcarrier) => (this.subcarrierOfCentre[bin] = subcarrier));
    const frequencies = Float32Array.from(this.centres, (bin) => binFrequencies[bin]);
    this.smoother = new ChannelSmoother({ binFrequencies: frequencies, guardSamples });
    this.looks = new Uint32Array(this.centres.length);
    this.changes = allocateComplex(this.centres.length);
    this.tileNoise = new Float64Array(this.smoother.tiles.length);
    this.neighbours = interpolationOf(this.centres, binFrequencies.length);
    this.term = allocateComplex(binFrequencies.length);
  }

  reset(): void {
    this.looks.fill(0);
    this.changes.fill(0);
  }

  record(seen: Float32Array, pilotBins: Uint32Array): void {
    const { changes, gains, looks, subcarrierOfCentre } = this;
    for (let pilot = 0; pilot < pilotBins.length; pilot++) {
      const bin = pilotBins[pilot];
      const subcarrier = subcarrierOfCentre[bin];
      const weight = 1 / ++looks[subcarrier];
      const at = 2 * subcarrier;
      changes[at] += weight * (seen[2 * pilot] - gains[2 * bin] - changes[at]);
      changes[at + 1] += weight * (seen[2 * pilot + 1] - gains[2 * bin + 1] - changes[at + 1]);
    }
  }

  /** Waits until every subcarrier has had a pilot. Returns whether the gains have changed. */
  refresh(): boolean {
    const { smoother, changes, tileNoise, looks, centres } = this;
    if (looks.includes(0)) return false;
    smoother.fit(changes);
    smoother.addTileEnergies(changes, tileNoise.fill(0));
    smoother.tiles.forEach(({ firstBin: first, bins: count }, tile) => {
      let expected = 0;
      for (let i = first; i < first + count; i++)
        expected += this.noisePowers[centres[i]] / (looks[i] * count);
      // A pilot in a fade is noisier than its centre bin, which only what the fit leaves can tell.
      const measured = (tileNoise[tile] - smoother.fittedEnergy(tile)) / Math.max(1, count - smoother.terms);
      tileNoise[tile] = Math.max(expected, measured);
    });
    smoother.denoise(tileNoise, 1, changes);
    let noise = 0;
    for (let i = 0; i < centres.length; i++) noise += this.noisePowers[centres[i]];
    const changed = energyOf(changes) > LEAST_CHANGE * noise;
    if (changed) this.addChanges();
    this.reset();
    return changed;
  }

  private addChanges(): void {
    const { term } = this;
    for (const { subcarriers, weights } of this.neighbours) {
      gatherComplex(this.changes, subcarriers, term);
      multiplyReal(term, weights, term);
      addScaled(term, 1, this.gains);
    }
  }
}

/** Linear between the centres, and level beyond the first and the last. */
function interpolationOf(centres: Uint32Array, binCount: number): Neighbours[] {
  const [below, above] = [0, 1].map(() => ({
    subcarriers: new Uint32Array(binCount),
    weights: allocateComplex(binCount),
  }));
  for (let bin = 0, low = 0; bin < binCount; bin++) {
    if (bin === centres[low + 1]) low++;
    const high = Math.min(low + 1, centres.length - 1);
    const share = low < high ? Math.max(0, bin - centres[low]) / (centres[high] - centres[low]) : 0;
    below.subcarriers[bin] = low;
    above.subcarriers[bin] = high;
    below.weights.fill(1 - share, 2 * bin, 2 * bin + 2);
    above.weights.fill(share, 2 * bin, 2 * bin + 2);
  }
  return [below, above];
}
