import { complexView } from '../dsp/complex.js';
import type { Meters } from '../stream/meters.js';
import { CHUNK_SAMPLES, isSameRate } from '../stream/ports.js';
import type { RingWriter } from '../stream/ring-writer.js';
import { NO_TAGS, trailingTags, type Tags } from '../stream/tags.js';
import { formatFrequency } from '../support/frequency.js';
import { decodeHeader, decodeSamples, samplesIn, type Header } from './message.js';
import type { RECEIVER_COUNTERS, ReceivingEnd } from './protocol.js';

/** Turns messages into the chunks of a ring, and whatever is missing between them into gaps. */
export class IncomingStream {
  /** Whether the sender has said that no more will come. */
  ended = false;
  private streamId?: bigint;
  private nextSample = 0;
  private frequencyHz: number;
  private hasUnknownGap = false;

  constructor(
    private readonly end: ReceivingEnd,
    private readonly meters: Meters<keyof typeof RECEIVER_COUNTERS>,
  ) {
    this.frequencyHz = end.stream.frequencyHz;
  }

  /** Raw samples have no numbers, so a broken connection is all that shows a loss. */
  noteDisconnect(): void {
    this.hasUnknownGap = true;
  }

  /** Writes a message to `output`, and yields whenever that is full. */
  *unpack(frames: readonly Buffer[], output: RingWriter<'samples'>): Generator<void> {
    const header = frames.length > 1 ? decodeHeader(frames[0]) : undefined;
    const frame = frames[frames.length - 1];
    const { format } = header ?? this.end;
    const total = samplesIn(frame, format);
    let tags = header ? this.follow(header, total) : this.hasUnknownGap ? { gapItems: 0 } : NO_TAGS;
    this.hasUnknownGap = false;
    this.ended = header?.isEnd === true;
    if (total === 0 && Object.keys(tags).length === 0) return;
    let start = 0;
    do {
      let room;
      while (!(room = output.reserve())) yield;
      const count = Math.min(total - start, CHUNK_SAMPLES);
      decodeSamples(frame, format, start, complexView(room, 0, count));
      start += count;
      output.commit(count, start < total ? { ...tags, burstEnd: false } : tags);
      tags = trailingTags(tags);
    } while (start < total);
  }

  private follow(header: Header, count: number): Tags {
    const { streamId, firstSample, sampleRateHz } = header;
    const { frequencyHz, ...tags } = header.tags;
    if (!isSameRate(sampleRateHz, this.end.stream.sampleRateHz)) {
      const [sent, set] = [sampleRateHz, this.end.stream.sampleRateHz].map((hz) =>
        formatFrequency(hz, 'S/s'),
      );
      throw new Error(`the sender's stream runs at ${sent}, but sampleRateHz is ${set}`);
    }
    const isRetune = frequencyHz !== this.frequencyHz;
    const gap = this.gapBefore(header);
    this.streamId = streamId;
    this.nextSample = firstSample + count;
    this.frequencyHz = frequencyHz;
    return { ...tags, ...gap, ...(isRetune && { frequencyHz }) };
  }

  private gapBefore({ streamId, firstSample, tags }: Header): Tags {
    const missed = firstSample - this.nextSample;
    if (streamId === this.streamId && missed >= 0) {
      this.meters.add('lostSamples', missed);
      return missed > 0 ? { gapItems: missed + (tags.gapItems ?? 0) } : NO_TAGS;
    }
    const isRestart = this.streamId !== undefined;
    this.meters.add('restarts', Number(isRestart));
    this.meters.add('skippedSamples', firstSample);
    return isRestart || firstSample > 0 ? { gapItems: 0 } : NO_TAGS;
  }
}
