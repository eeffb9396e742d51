// Bare GFDM on whole bursts, for a caller who knows the timing and the channel.
import { allocateComplex, complexCount, complexView, phasors } from '../../dsp/complex.js';
import { multiplyComplex } from '../../dsp/kernels/arithmetic.js';
import { requireComplex, wrongArgument } from '../../support/arguments.js';
import { dbToPower } from '../../support/decibels.js';
import { InputError, requireInRange, requireInteger } from '../../support/errors.js';
import { channelGains } from './channel.js';
import type { GfdmWaveform } from './index.js';
import { SEPARATION_METHODS, separateStreams, type SeparatedStream, type SeparationMethod } from './mimo.js';

/** Complex values are interleaved float32, as everywhere. */
export interface GfdmModem {
  readonly sampleRateHz: number;
  readonly occupiedBandwidthHz: number;
  readonly symbolsPerBlock: number;
  /** From the start of one block to that of the next. */
  readonly blockSamples: number;
  /** A burst of whole blocks, the last padded with zeros, and then the tail of its ramp. */
  modulate(symbols: Float32Array): Float32Array;
  /** Reads every whole block of a burst that starts at the first sample. */
  demodulate(samples: Float32Array, options?: DemodulationOptions): SymbolEstimates;
  /** The same for several streams that were sent at once, from what each antenna received. */
  separate(antennas: readonly Float32Array[], options: SeparationOptions): SymbolEstimates[];
}

export interface DemodulationOptions {
  /** Complex taps a sample apart, from a delay of zero to at most the prefix. By default a gain of 1. */
  readonly channel?: Float32Array;
  /** The power of the noise in the samples. By default there is none. */
  readonly noiseDbfs?: number;
}

export interface SeparationOptions {
  /** The taps to each antenna from each stream: `channels[antenna][stream]`. */
  readonly channels: readonly (readonly Float32Array[])[];
  /** At each antenna. By default there is none. */
  readonly noiseDbfs?: number;
  /** By default, `mmse`. */
  readonly method?: SeparationMethod;
}

export interface SymbolEstimates {
  /** Unbiased. */
  readonly symbols: Float32Array;
  /** For each symbol of a block, the power of the noise and interference left in it, if symbols have unit power. */
  readonly variances: Float32Array;
}

const MAX_BURST_SAMPLES = 1 << 26;
/** Of antennas, and of streams. The work at each bin grows with the cube. */
const MAX_ANTENNAS = 32;
const MAX_NOISE_DBFS = 200;

export function burstModem(waveform: GfdmWaveform): GfdmModem {
  const { sampleRateHz, occupiedBandwidthHz, symbolsPerBlock } = waveform;
  return {
    sampleRateHz,
    occupiedBandwidthHz,
    symbolsPerBlock,
    blockSamples: waveform.pulse.lattice.periodSamples,
    modulate: (symbols) => modulate(waveform, symbols),
    demodulate: (samples, options = {}) => demodulate(waveform, samples, options),
    separate: (antennas, options) => separate(waveform, antennas, options),
  };
}

function modulate(waveform: GfdmWaveform, symbols: Float32Array): Float32Array {
  requireComplex('symbols', symbols);
  const { symbolsPerBlock, periodSamples, rampSamples } = waveform.pulse.lattice;
  const blocks = Math.ceil(complexCount(symbols) / symbolsPerBlock);
  requireInteger('the samples of a burst', blocks * periodSamples, 0, MAX_BURST_SAMPLES);
  const padded = allocateComplex(blocks * symbolsPerBlock);
  padded.set(symbols);
  const samples = allocateComplex(blocks * periodSamples + rampSamples);
  const modulator = waveform.createModulator();
  const count = modulator.modulate(padded, samples);
  return complexView(samples, 0, count + modulator.finish(samples.subarray(2 * count)));
}

function demodulate(
  waveform: GfdmWaveform,
  samples: Float32Array,
  options: DemodulationOptions,
): SymbolEstimates {
  requireOptions(options, ['channel', 'noiseDbfs']);
  const { channel = Float32Array.of(1, 0), noiseDbfs } = options;
  return equalise(waveform, {
    gains: gainsOf(waveform, 'channel', channel),
    noisePowers: new Float32Array(waveform.pulse.binCount).fill(binNoisePower(waveform, noiseDbfs)),
    bins: analyse(waveform, 'samples', samples),
  });
}

function separate(
  waveform: GfdmWaveform,
  antennas: readonly Float32Array[],
  options: SeparationOptions,
): SymbolEstimates[] {
  requireOptions(options, ['channels', 'noiseDbfs', 'method']);
  const { channels, noiseDbfs, method = 'mmse' } = options;
  if (!SEPARATION_METHODS.includes(method)) {
    throw wrongArgument('method', SEPARATION_METHODS.join(' or '), method);
  }
  const gains = mapList('channels', channels, (row, rowName) =>
    mapList(rowName, row, (taps, name) => gainsOf(waveform, name, taps)),
  );
  const bins = mapList('antennas', antennas, (samples, name) => analyse(waveform, name, samples));
  const streams = separateStreams(bins, { gains, noisePower: binNoisePower(waveform, noiseDbfs) }, method);
  return streams.map((stream) => equalise(waveform, stream));
}

/** No path comes early here, so the windows open at the end of the prefix, and leave all of it to the channel. */
function analyse(waveform: GfdmWaveform, name: string, samples: Float32Array): Float32Array {
  requireComplex(name, samples);
  requireInteger('the samples of a burst', complexCount(samples), 0, MAX_BURST_SAMPLES);
  const { lattice, binCount } = waveform.pulse;
  const bins = allocateComplex(Math.floor(complexCount(samples) / lattice.periodSamples) * binCount);
  waveform.createAnalyser().analyse(samples.subarray(2 * (lattice.periodSamples - lattice.size)), 0, bins);
  return bins;
}

/** As the windows of `analyse` see them, which are later than the analyser takes them to be. */
function gainsOf({ pulse }: GfdmWaveform, name: string, taps: Float32Array): Float32Array {
  requireComplex(name, taps);
  const { size, prefixSamples, earlySamples } = pulse.lattice;
  const mostTaps = Math.min(size, prefixSamples + 1);
  requireInteger(
    `the taps of ${name}, with a cyclicPrefix of ${prefixSamples},`,
    taps.length / 2,
    1,
    mostTaps,
  );
  if (!taps.every(Number.isFinite)) throw new InputError(`the taps of ${name} must be finite`);
  const [real, imaginary] = [0, 1].map((part) => [...taps].filter((_, i) => i % 2 === part));
  const gains = channelGains(pulse, { real, imaginary });
  const advance = phasors(pulse.binCount, (bin) => (pulse.binPlaces[bin] * earlySamples) / size);
  multiplyComplex(gains, advance, gains);
  return gains;
}

function binNoisePower({ pulse }: GfdmWaveform, noiseDbfs: number = -Infinity): number {
  if (typeof noiseDbfs !== 'number') throw wrongArgument('noiseDbfs', 'a number', noiseDbfs);
  requireInRange('noiseDbfs', noiseDbfs, -Infinity, MAX_NOISE_DBFS);
  return dbToPower(noiseDbfs) / pulse.lattice.amplitude ** 2;
}

function equalise(waveform: GfdmWaveform, { bins, gains, noisePowers }: SeparatedStream): SymbolEstimates {
  const equaliser = waveform.createEqualiser();
  const symbols = allocateComplex((bins.length / gains.length) * waveform.symbolsPerBlock);
  equaliser.setChannel(gains, noisePowers);
  equaliser.equalise(bins, symbols);
  return { symbols, variances: equaliser.precisions.map((precision) => 1 / precision) };
}

function requireOptions(options: object, keys: readonly string[]): void {
  if (options?.constructor !== Object) throw wrongArgument('options', 'a plain object', options);
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown !== undefined) throw wrongArgument('an option', `one of ${keys.join(', ')}`, unknown);
}

function mapList<Item, Result>(
  name: string,
  list: readonly Item[],
  convert: (item: Item, name: string) => Result,
): Result[] {
  if (!Array.isArray(list)) throw wrongArgument(name, 'an array', list);
  requireInteger(`the length of ${name}`, list.length, 1, MAX_ANTENNAS);
  return Array.from(list, (item: Item, i) => convert(item, `${name}[${i}]`));
}
