import { allocateComplex } from '../../dsp/complex.js';
import { addPower, addScaled } from '../../dsp/kernels/arithmetic.js';
import { energyOf } from '../../dsp/kernels/correlation.js';
import { scatterComplex } from '../../dsp/kernels/gather.js';
import type { Waveform } from '../../waveforms/waveform.js';
import type { ChannelSmoother } from './channel-smoother.js';
import { SubcarrierTracker } from './subcarrier-tracker.js';
import type { Training } from './training.js';

/** About 80 dB under the signal, so that a noiseless file gives finite weights. */
const NOISE_FLOOR = 1e-7;
/** A tile this much noisier than the median has an interferer in it, and keeps its own noise power. */
const INTERFERENCE_RATIO = 2;
/** The weight of each new look at the noise. */
const NOISE_UPDATE_WEIGHT = 0.3;
/** Before this many blocks, the pilots are too few, and the channel too young, for a refresh to pay. */
const LEAST_REFRESH_BLOCKS = 6;

/** The gain and the noise power of every bin: first from the preamble, then kept fresh by the pilots. */
export class ChannelEstimate {
  readonly gains: Float32Array;
  readonly noisePowers: Float32Array;
  /** As a ratio of powers, over the whole band. */
  snr = 0;
  private readonly smoother: ChannelSmoother;
  /** Where bins are fine, it takes the pilots. The noise then stays as the preamble showed it. */
  private readonly subcarrierTracker: SubcarrierTracker | undefined;
  /** The latest raw look at each bin's gain. */
  private readonly observations: Float32Array;
  private readonly change: Float32Array;
  private readonly changeEnergies: Float64Array;
  private readonly measuredNoise: Float64Array;
  private readonly tileNoise: Float64Array;

  constructor(
    private readonly waveform: Waveform,
    private readonly training: Training,
  ) {
    const binCount = waveform.binFrequencies.length;
    const smoother = (this.smoother = training.smoother);
    this.gains = allocateComplex(binCount);
    this.noisePowers = new Float32Array(binCount);
    this.observations = allocateComplex(binCount);
    this.change = allocateComplex(binCount);
    this.changeEnergies = new Float64Array(smoother.tiles.length);
    this.measuredNoise = new Float64Array(smoother.tiles.length);
    this.tileNoise = new Float64Array(smoother.tiles.length);
    if (waveform.hasFineBins)
      this.subcarrierTracker = new SubcarrierTracker(waveform, this.gains, this.noisePowers);
  }

  /** Starts again, once the training has learnt from a preamble. */
  begin(): void {
    const { gains, blockResiduals } = this.training.received;
    const { smoother, measuredNoise } = this;
    const looks = blockResiduals.length;
    measuredNoise.fill(0);
    for (const residual of blockResiduals) smoother.addTileEnergies(residual, measuredNoise);
    smoother.tiles.forEach(({ bins }, tile) => (measuredNoise[tile] /= looks * bins - smoother.terms));
    this.poolNoise();
    smoother.fit(gains);
    smoother.denoise(this.tileNoise, looks, this.gains);
    this.observations.set(gains);
    this.subcarrierTracker?.reset();
    this.updateSnr();
  }

  /** Takes the gains that some pilots show, for `refresh`. */
  record(seen: Float32Array, pilotBins: Uint32Array): void {
    if (this.subcarrierTracker) this.subcarrierTracker.record(seen, pilotBins);
    else scatterComplex(seen, pilotBins, this.observations);
  }

  /** Learns from the pilots of the `blocks` since the preamble. Returns whether the estimate has changed. */
  refresh(blocks: number): boolean {
    if (this.subcarrierTracker) return this.subcarrierTracker.refresh();
    if (blocks >= LEAST_REFRESH_BLOCKS) this.followObservations();
    return blocks >= LEAST_REFRESH_BLOCKS;
  }

  /** Follows as much of the difference between `observations` and `gains` as stands above the noise. */
  private followObservations(): void {
    const { smoother, change } = this;
    change.set(this.observations);
    addScaled(this.gains, -1, change);
    smoother.fit(change);
    smoother.addTileEnergies(change, this.changeEnergies.fill(0));
    smoother.tiles.forEach(({ bins }, tile) => {
      const noisePower = (this.changeEnergies[tile] - smoother.fittedEnergy(tile)) / (bins - smoother.terms);
      this.measuredNoise[tile] += NOISE_UPDATE_WEIGHT * (noisePower - this.measuredNoise[tile]);
    });
    this.poolNoise();
    smoother.denoise(this.tileNoise, 1, change);
    addScaled(change, 1, this.gains);
    this.updateSnr();
  }

  /** Tiles that agree share their mean, which is surer than any one of them. */
  private poolNoise(): void {
    const { measuredNoise, tileNoise } = this;
    tileNoise.set(measuredNoise);
    const limit = INTERFERENCE_RATIO * tileNoise.sort()[(tileNoise.length - 1) >> 1];
    let total = 0;
    let count = 0;
    for (; count < tileNoise.length && tileNoise[count] <= limit; count++) total += tileNoise[count];
    this.smoother.tiles.forEach(({ firstBin, bins }, tile) => {
      tileNoise[tile] = Math.max(
        NOISE_FLOOR,
        measuredNoise[tile] > limit ? measuredNoise[tile] : total / count,
      );
      this.noisePowers.fill(tileNoise[tile], firstBin, firstBin + bins);
    });
  }

  private updateSnr(): void {
    const noise = this.smoother.tiles.reduce((sum, { bins }, tile) => sum + bins * this.tileNoise[tile], 0);
    const { gains, waveform } = this;
    const { levels } = this.training;
    if (!levels) {
      this.snr = energyOf(gains) / noise;
      return;
    }
    // Fine bins reach beyond the band, where the gains mean nothing and the noise does not count.
    const powers = this.change.subarray(0, levels.length).fill(0);
    addPower(gains, powers);
    let energy = 0;
    for (let bin = 0; bin < levels.length; bin++) energy += powers[bin] * levels[bin] * levels[bin];
    const binsInBand = (waveform.windowSamples * waveform.occupiedBandwidthHz) / waveform.sampleRateHz;
    this.snr = (energy * levels.length) / (noise * binsInBand);
  }
}
