import type { Static, TObject } from '../support/bundled/typebox.js';

/** The mean power that symbols of unit power are sent at, which leaves a DAC 12 dB for peaks. */
export const TRANSMIT_LEVEL_DBFS = -12;

/**
 * A multicarrier waveform with no framing. It sends complex *symbols* in *blocks*: a block is one OFDM symbol,
 * one GFDM block, or a pair of FBMC slots. Samples are numbered from the first that the modulator writes.
 */
export interface BareWaveform {
  readonly sampleRateHz: number;
  /** The allocated subcarriers times their spacing. */
  readonly occupiedBandwidthHz: number;
  readonly symbolsPerBlock: number;
  /** The amplitude of the subcarrier that a symbol of 1 makes. */
  readonly gain: number;
  /** How long the transmit filter delays the first block. */
  readonly delaySamples: number;
  /** The most that one block, or the tail after the last, adds to the output. */
  readonly maxBlockSamples: number;
  /** The centre of each bin in turns per sample, ascending. */
  readonly binFrequencies: Float32Array;
  /** For each symbol of a block, the bin at its centre. */
  readonly symbolBins: Uint32Array;

  createModulator(): Modulator;
}

/**
 * A waveform that the link layer can frame. A receiver analyses a window of samples into *bins*, on each of which
 * the channel is one complex gain, and equalises the bins into symbols. In OFDM the bins are the symbols; in GFDM
 * they are the DFT of the block.
 */
export interface Waveform extends BareWaveform {
  /** The spread of path delays that leaves blocks apart. Windows lie so that half may come early. */
  readonly guardSamples: number;
  readonly windowSamples: number;
  /** How many times in a block the bins are taken, at equal steps, as in OQAM. By default once. */
  readonly slotsPerBlock?: number;
  /** The SNR of a bin over that of the signal, where the analyser uses samples that a prefix would waste. */
  readonly spreadingGain?: number;
  readonly preamble: Preamble;
  /**
   * Whether there are several bins to a subcarrier. A pilot then shows the channel only for its whole subcarrier,
   * and the training's bins may be of any magnitude, down to zero on every other one.
   */
  readonly hasFineBins?: boolean;
  /** Present if a link's receiver is to filter the stream before it looks for frames. */
  readonly frontEnd?: FrontEnd;

  /** The first sample of the window that holds a block. */
  windowStart(block: number): number;
  createAnalyser(): Analyser;
  createEqualiser(): Equaliser;
}

/** The known blocks that open a frame. They are modulated like any others, through the same filters. */
export interface Preamble {
  readonly symbols: Float32Array;
  /** The blocks that the channel is estimated from. Unless bins are fine, all should be of one magnitude. */
  readonly training: { readonly firstBlock: number; readonly blocks: number };
  /** A run of samples that comes again `lagSamples` later, by which a receiver finds the frame. */
  readonly repeat: { readonly startSample: number; readonly samples: number; readonly lagSamples: number };
}

/** A receive filter, which may also lower the rate. A frame starts at the same time before and after it. */
export interface FrontEnd {
  /** The signal as it leaves the filter. */
  readonly waveform: Waveform;
  /** The samples given to `emit` are valid only during the call. */
  createFilter(emit: (samples: Float32Array) => void): ReceiveFilter;
}

export interface ReceiveFilter {
  /** This much silence brings out all that was pushed before it. */
  readonly latencySamples: number;
  push(samples: Float32Array): void;
}

export interface Modulator {
  /** Modulates the next blocks, as many as `symbols` holds, and returns the number of samples written. */
  modulate(symbols: Float32Array, output: Float32Array): number;
  /** Writes the filter's tail, returns its length, and starts again at block 0. */
  finish(output: Float32Array): number;
}

/** Samples to symbols, with timing, frequency and channel taken to be ideal. */
export interface Demodulator {
  push(samples: Float32Array): void;
  /** Ends the stream, where there are symbols that reach beyond its last sample. */
  finish?(): void;
}

export interface Analyser {
  /**
   * Fills `bins` with as many blocks as it holds, slot after slot. `samples` begins with the window of the first.
   * Symbols of unit power give bins of unit power through an ideal channel.
   */
  analyse(samples: Float32Array, firstBlock: number, bins: Float32Array): void;
}

/** Known symbols among those of some blocks. */
export interface Pilots {
  /** Counted through the blocks. */
  readonly positions: Uint32Array;
  /** The reciprocals of the values sent, which are of magnitude one. */
  readonly inverses: Float32Array;
}

export interface Equaliser {
  /** For each symbol of a block, the reciprocal of its error variance under the present channel. */
  readonly precisions: Float32Array;
  /** Takes each bin's complex gain and noise power. */
  setChannel(gains: Float32Array, noisePowers: Float32Array): void;
  /** Gives unbiased estimates of the symbols of as many blocks as `bins` holds. */
  equalise(bins: Float32Array, symbols: Float32Array): void;
  /** Gives the channel gain that each pilot shows at its bin. How a pilot shows it depends on the waveform. */
  observe(bins: Float32Array, pilots: Pilots, gains: Float32Array): void;
  /**
   * Present if `observe` is good only while the bins are near the present channel. This does the same for bins
   * that have drifted from it: `gains` comes in with what each pilot is expected to show.
   */
  readonly observeNear?: Equaliser['observe'];
}

/** A family of waveforms, which profiles name by `type`. */
export interface WaveformType<Schema extends TObject = TObject, Made extends BareWaveform = Waveform> {
  readonly name: string;
  readonly settings: Schema;
  create(settings: Static<Schema>): Made;
}

/** The values that an analyser gives for each block. */
export function binsPerBlock({ binFrequencies, slotsPerBlock = 1 }: Waveform): number {
  return slotsPerBlock * binFrequencies.length;
}

/** The samples from the start of one block's window to the end of that of the last of `blocks`. */
export function spanOfWindows(waveform: Waveform, firstBlock: number, blocks: number): number {
  return (
    waveform.windowStart(firstBlock + blocks - 1) - waveform.windowStart(firstBlock) + waveform.windowSamples
  );
}
