// The picture of any part of a recording, in bounded time and memory.
import { allocateComplex, complexView } from '../dsp/complex.js';
import { copySane } from '../dsp/kernels/arithmetic.js';
import { levelDbfs, PowerTally, withUnitGain } from '../measure/power-tally.js';
import { InputError, requireInteger } from '../support/errors.js';
import { settingName } from '../support/setting-names.js';
import type { SampleBox } from '../transforms/gabor/box-filter.js';
import { tapsOf } from '../transforms/gabor/window-pair.js';
import { firWindow } from '../transforms/gabor/windows.js';
import { PolyphaseAnalyser } from '../transforms/polyphase/index.js';
import { placeBox, type Box } from './box.js';
import type { RecordingReader } from './reader.js';

export const MAX_SPECTROGRAM_SIDE = 2048;

/** The points of all the DFTs of one picture. */
const WORK_POINTS = 1 << 26;
const BATCH_POINTS = 1 << 16;
const WINDOW_SAMPLES = { least: 32, most: 1 << 17 };
const HOPS_PER_WINDOW = 4;
/** In turns per sample. */
const NARROWEST_BAND = 1e-9;

export interface SpectrogramRequest extends Box {
  /** Steps of time. */
  readonly rows: number;
  /** Steps of frequency. */
  readonly columns: number;
  /** What a pixel shows of its frames. By default the peak, so that a brief burst stays in sight. */
  readonly detector?: 'peak' | 'mean';
}

export interface RecordingSpectrogram extends Required<Box> {
  readonly rows: number;
  readonly columns: number;
  /** By rows, earliest first, and each from the lowest frequency. A full-scale tone reads 0 dBFS. */
  readonly levelsDb: Float32Array;
  readonly windowSamples: number;
  /** The share of the time that was looked at. Under 1, each row shows only the middle of its time. */
  readonly coverage: number;
}

/** The time that it gives ends no later than the recording. It moves the reader, and leaves it open. */
export function spectrogramOf(reader: RecordingReader, request: SpectrogramRequest): RecordingSpectrogram {
  const { rows, columns, detector = 'peak' } = request;
  requireInteger('the number of rows', rows, 1, MAX_SPECTROGRAM_SIDE);
  requireInteger('the number of columns', columns, 1, MAX_SPECTROGRAM_SIDE);
  if (reader.sampleCount === undefined)
    throw new InputError(`${reader.name} is a stream, which cannot be browsed`);
  const box = placeBox(request, reader);
  if (box.upper - box.lower < NARROWEST_BAND)
    throw new InputError(
      `the band (${settingName('band')}) must span a billionth of the sample rate or more`,
    );
  const rowSamples = (box.endSample - box.startSample) / rows;
  const size = windowSamplesFor(rowSamples, (box.upper - box.lower) / columns, rows);
  const wantedFrames = Math.ceil((rowSamples * HOPS_PER_WINDOW) / size);
  const frames = Math.min(wantedFrames, Math.floor(WORK_POINTS / rows / size));
  const meter = new RowMeter(reader, box, size);

  const levelsDb = new Float32Array(rows * columns);
  const binAt = (column: number): number => (box.lower + ((box.upper - box.lower) * column) / columns) * size;
  for (let row = 0; row < rows; row++) {
    meter.measure(box.startSample + (row + 0.5) * rowSamples, frames);
    for (let column = 0; column < columns; column++) {
      const nearest = Math.round(binAt(column + 0.5));
      let power = meter.powerAt(nearest, detector);
      for (let bin = Math.ceil(binAt(column)); bin < binAt(column + 1); bin++) {
        power = Math.max(power, meter.powerAt(bin, detector));
      }
      levelsDb[row * columns + column] = levelDbfs(power);
    }
  }
  const { sampleRateHz } = reader;
  return {
    time: { startSeconds: box.startSample / sampleRateHz, endSeconds: box.endSample / sampleRateHz },
    band: request.band ?? { lowerHz: -sampleRateHz / 2, upperHz: sampleRateHz / 2 },
    rows,
    columns,
    levelsDb,
    windowSamples: size,
    coverage: frames / wantedFrames,
  };
}

/** A bin for each column, if a hop then fits in a row. Closer in, time and frequency share the blur. */
function windowSamplesFor(rowSamples: number, columnWidth: number, rows: number): number {
  const forColumns = 1 / columnWidth;
  const balanced = Math.min(forColumns, Math.sqrt(forColumns * rowSamples * HOPS_PER_WINDOW));
  const most = Math.min(WINDOW_SAMPLES.most, 2 ** Math.floor(Math.log2(WORK_POINTS / rows)));
  return Math.min(Math.max(2 ** Math.ceil(Math.log2(balanced)), WINDOW_SAMPLES.least), most);
}

/** The power in the bins of a band, over a run of frames anywhere in a recording. */
class RowMeter {
  private readonly analyser: PolyphaseAnalyser;
  private readonly tally: PowerTally;
  private readonly batchFrames: number;
  private readonly samples: Float32Array;
  private readonly cells: Float32Array;

  constructor(
    private readonly reader: RecordingReader,
    { lower, upper }: SampleBox,
    size: number,
  ) {
    const firstFrequency = Math.floor(lower * size);
    const channels = Math.min(size, Math.ceil(upper * size) - firstFrequency + 1);
    const prototype = withUnitGain(tapsOf(firWindow('nuttall', size)));
    this.analyser = new PolyphaseAnalyser({
      size,
      hop: size / HOPS_PER_WINDOW,
      prototype,
      firstFrequency,
      channels,
    });
    this.tally = new PowerTally(channels);
    this.batchFrames = Math.ceil(BATCH_POINTS / size);
    this.samples = allocateComplex(this.analyser.spanOf(this.batchFrames));
    this.cells = allocateComplex(this.batchFrames * channels);
  }

  measure(centreSample: number, frames: number): void {
    const { analyser, tally } = this;
    const start = Math.round(centreSample - analyser.spanOf(frames) / 2);
    tally.clear();
    for (let done = 0; done < frames; done += this.batchFrames) {
      const batch = Math.min(this.batchFrames, frames - done);
      const cells = complexView(this.cells, 0, batch * analyser.shape.channels);
      analyser.analyse(this.read(start + done * analyser.shape.hop, analyser.spanOf(batch)), 0, cells);
      tally.add(cells);
    }
  }

  /** Bins count from zero frequency. */
  powerAt(bin: number, detector: 'peak' | 'mean'): number {
    const { firstFrequency, size } = this.analyser.shape;
    const channel = (bin - firstFrequency) % size;
    return detector === 'peak' ? this.tally.peaks[channel] : this.tally.mean(channel);
  }

  /** Before and after the recording there is silence. */
  private read(start: number, count: number): Float32Array {
    const samples = complexView(this.samples, 0, count).fill(0);
    this.reader.rewind();
    this.reader.skip(Math.max(0, start));
    this.reader.read(samples.subarray(2 * Math.max(0, -start)));
    copySane(samples, samples);
    return samples;
  }
}
