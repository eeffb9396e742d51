// Monte Carlo trials of GFDM, each through the real modulator, analyser and equaliser.
import { channelGains } from '../../src/waveforms/gfdm/channel.js';
import { allocateComplex, complexView } from '../../src/dsp/complex.js';
import { energyOf } from '../../src/dsp/kernels/correlation.js';
import { mix } from '../../src/dsp/kernels/rotation.js';
import { mapQam } from '../../src/dsp/qam.js';
import { Random } from '../../src/dsp/random.js';
import { powerToDb } from '../../src/support/decibels.js';
import { powerAt } from '../../src/waveforms/gfdm/grid.js';
import type { GfdmWaveform } from '../../src/waveforms/gfdm/index.js';

const INTERFERENCE_BLOCKS = 500;

interface ChannelTaps {
  readonly real: number[];
  readonly imaginary: number[];
}

interface ErrorTrial {
  readonly snrDb: number;
  readonly blocks: number;
  /** For each block. It may be no longer than the prefix. */
  drawChannel(random: Random): ChannelTaps;
  /** Leaves out the channels that have a bin under this power. */
  readonly leastBinPower?: number;
}

/** The paper's profile for small blocks: ten taps whose powers fall as 0.64ⁿ, here scaled to a sum of 1. */
export function rayleighChannel(random: Random): ChannelTaps {
  const deviation = (n: number): number => Math.sqrt((0.64 ** n * 0.36) / (1 - 0.64 ** 10) / 2);
  const part = (): number[] => Array.from({ length: 10 }, (_, n) => deviation(n) * random.gaussian());
  return { real: part(), imaginary: part() };
}

/** Each call sends a block of 16-QAM into the same two arrays. */
function blockSender(
  waveform: GfdmWaveform,
  random: Random,
): () => { symbols: Float32Array; samples: Float32Array } {
  const modulator = waveform.createModulator();
  const block = {
    symbols: allocateComplex(waveform.symbolsPerBlock),
    samples: allocateComplex(waveform.maxBlockSamples),
  };
  return () => {
    mapQam('16qam', random.bits(4 * waveform.symbolsPerBlock), block.symbols);
    modulator.modulate(block.symbols, block.samples);
    return block;
  };
}

/** Before unbiasing, as the paper has it. The receiver knows the channel. */
export function simulatedMse(waveform: GfdmWaveform, trial: ErrorTrial): number {
  const { pulse } = waveform;
  const { size, prefixSamples, amplitude, subcarriers } = pulse.lattice;
  const random = new Random(1);
  const send = blockSender(waveform, random);
  const [analyser, equaliser] = [waveform.createAnalyser(), waveform.createEqualiser()];
  const noisePowers = new Float32Array(pulse.binCount).fill(10 ** (-trial.snrDb / 10));
  const [received, bins, estimates] = [size, pulse.binCount, waveform.symbolsPerBlock].map(allocateComplex);
  let [total, count] = [0, 0];
  for (let block = 0; block < trial.blocks; block++) {
    const channel = trial.drawChannel(random);
    const gains = channelGains(pulse, channel);
    if (noisePowers.some((_, bin) => powerAt(gains, bin) < (trial.leastBinPower ?? 0))) continue;
    const { symbols, samples } = send();
    received.forEach((_, i) => (received[i] = amplitude * Math.sqrt(noisePowers[0] / 2) * random.gaussian()));
    addConvolution(samples, channel, prefixSamples, received);
    // The analyser expects a window from the middle of the prefix, but here the channel takes all of it.
    const early = received.slice(2 * (size - pulse.lattice.earlySamples));
    received.copyWithin(early.length, 0).set(early);
    analyser.analyse(received, 0, bins);
    equaliser.setChannel(gains, noisePowers);
    equaliser.equalise(bins, estimates);
    estimates.forEach(
      (value, i) => (total += (value * equaliser.biases[(i >> 1) % subcarriers.length] - symbols[i]) ** 2),
    );
    count += waveform.symbolsPerBlock;
  }
  return total / count;
}

function addConvolution(
  input: Float32Array,
  { real, imaginary }: ChannelTaps,
  first: number,
  output: Float32Array,
): void {
  for (let delay = 0; delay < real.length; delay++) {
    for (let to = 0, from = 2 * (first - delay); to < output.length; to += 2, from += 2) {
      output[to] += real[delay] * input[from] - imaginary[delay] * input[from + 1];
      output[to + 1] += real[delay] * input[from + 1] + imaginary[delay] * input[from];
    }
  }
}

/** The level that the peak of one block in a hundred exceeds, over the mean of all. */
export function peakToAverageDb(waveform: GfdmWaveform, blocks: number): number {
  const send = blockSender(waveform, new Random(1));
  let meanPower = 0;
  const peaks = Float64Array.from({ length: blocks }, () => {
    const { samples } = send();
    meanPower += energyOf(samples) / (blocks * waveform.maxBlockSamples);
    return samples.reduce((most, _, i) => (i % 2 ? most : Math.max(most, powerAt(samples, i / 2))), 0);
  });
  return powerToDb(peaks.sort()[Math.round(0.99 * blocks)] / meanPower);
}

/** What the lowest `width` subcarriers of a receiver get from a neighbour that is off frequency, over its symbols' power. */
export function interferenceDb(
  receiver: GfdmWaveform,
  width: number,
  neighbour: GfdmWaveform,
  offsetBins: number,
): number {
  const { binCount, lattice } = receiver.pulse;
  const send = blockSender(neighbour, new Random(1));
  const [analyser, equaliser] = [receiver.createAnalyser(), receiver.createEqualiser()];
  const [bins, estimates] = [binCount, receiver.symbolsPerBlock].map(allocateComplex);
  equaliser.setChannel(channelGains(receiver.pulse, { real: [1] }), new Float32Array(binCount));
  const mixing = {
    phaseTurns: 0,
    turnsPerSample: offsetBins / lattice.size,
    gain: receiver.gain / neighbour.gain,
  };
  let energy = 0;
  for (let block = 0; block < INTERFERENCE_BLOCKS; block++) {
    const { samples } = send();
    mix(samples, mixing, samples);
    analyser.analyse(samples.subarray(2 * receiver.windowStart(0)), 0, bins);
    equaliser.equalise(bins, estimates);
    for (let m = 0; m < lattice.usedSubsymbols; m++) {
      energy += energyOf(complexView(estimates, m * lattice.subcarriers.length, width));
    }
  }
  return powerToDb(energy / (INTERFERENCE_BLOCKS * lattice.usedSubsymbols * width));
}
