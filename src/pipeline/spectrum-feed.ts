import { RingReader } from '../stream/ring-reader.js';
import { DoorbellWatch } from './doorbell-watch.js';
import type { Tap } from './wiring.js';

export interface SpectrumFrame {
  /** Lowest frequency first. The listeners of a frame share this array, and may keep it. */
  readonly levelsDb: Float32Array;
  readonly sampleRateHz: number;
  readonly frequencyHz: number;
  /** The frames just before this one that were missed because the main thread was busy. */
  readonly droppedFrames: number;
}

export type SpectrumListener = (frame: SpectrumFrame) => void;

/** Hands a block's spectra to listeners on the main thread. The block never waits for them. */
export class SpectrumFeed {
  private readonly reader: RingReader<'spectra'>;
  private readonly watch: DoorbellWatch<SpectrumListener>;

  constructor(private readonly tap: Tap) {
    this.reader = new RingReader(tap.reader);
    this.watch = new DoorbellWatch(tap.doorbell, () => this.deliver());
  }

  /** Gives the function that ends the subscription. */
  subscribe(listener: SpectrumListener): () => void {
    // Frames from the time when nobody listened go to nobody.
    if (this.watch.listeners.size === 0) this.deliver();
    return this.watch.add((frame) => listener(frame));
  }

  /** Delivers the last frames, and ends every subscription. */
  close(): void {
    this.watch.close();
  }

  /** Takes only the frames that are there now. */
  private deliver(): void {
    const { reader } = this;
    for (let waiting = reader.waitingItems; waiting > 0;) {
      const levelsDb = reader.peek()?.slice();
      if (!levelsDb) return;
      const { sampleRateHz } = this.tap.stream;
      const { frequencyHz = this.tap.stream.frequencyHz, gapItems: droppedFrames = 0 } = reader.tags;
      reader.consume();
      waiting -= 1 + droppedFrames;
      const frame = { levelsDb, sampleRateHz, frequencyHz, droppedFrames };
      for (const listener of this.watch.listeners) listener(frame);
    }
  }
}
