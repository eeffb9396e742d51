import { randomBytes } from 'node:crypto';
import { allocateComplex, complexCount, complexView } from '../dsp/complex.js';
import type { Meters } from '../stream/meters.js';
import type { RingReader } from '../stream/ring-reader.js';
import { copyShared } from '../stream/shared-memory.js';
import { NO_TAGS, type Tags } from '../stream/tags.js';
import { encodeHeader, encodeSamples, SAMPLE_BYTES } from './message.js';
import type { PeerMeter, SENDER_COUNTERS, SendingEnd } from './protocol.js';

export const MAX_PADDING_SAMPLES = 1 << 20;
/** From 128 KiB on, the C library maps fresh pages for each message, which costs more than sending it. */
const MESSAGE_BYTES = 120 << 10;

/** Turns the chunks of a ring into messages. */
export class OutgoingStream {
  private readonly streamId = randomBytes(8).readBigUInt64LE();
  private readonly messageSamples: number;
  private readonly gathered: Float32Array;
  private sentSamples = 0;
  private frequencyHz: number;

  constructor(
    private readonly end: SendingEnd,
    private readonly meters: Meters<PeerMeter | keyof typeof SENDER_COUNTERS>,
  ) {
    this.messageSamples = MESSAGE_BYTES / SAMPLE_BYTES[end.format];
    this.gathered = allocateComplex(this.messageSamples + end.paddingSamples);
    this.frequencyHz = end.stream.frequencyHz;
  }

  /** The frames of a message with all that is waiting, as far as one set of tags describes it. */
  next(input: RingReader<'samples'>): Buffer[] | undefined {
    if (!input.peek()) return undefined;
    const { gathered } = this;
    const { tags } = input;
    let count = 0;
    let burstEnd = false;
    for (let samples, chunks = 0; !burstEnd && (samples = input.peek()); chunks++) {
      if (chunks > 0 && marksItsStart(input.tags)) break;
      if (count + complexCount(samples) > this.messageSamples) break;
      copyShared(samples, gathered.subarray(2 * count));
      count += complexCount(samples);
      burstEnd = input.tags.burstEnd === true;
      input.consume();
    }
    if (burstEnd) gathered.fill(0, 2 * count, 2 * (count += this.end.paddingSamples));
    return this.framesOf(complexView(gathered, 0, count), { ...tags, burstEnd }, false);
  }

  /** The message that says that the stream is over. Raw samples have none. */
  last(): Buffer[] | undefined {
    return this.end.framing === 'raw' ? undefined : this.framesOf(allocateComplex(0), NO_TAGS, true);
  }

  private framesOf(samples: Float32Array, tags: Tags, isEnd: boolean): Buffer[] {
    const { streamId, sentSamples: firstSample, meters } = this;
    const { socket, framing, format, stream } = this.end;
    const { frame, clipped } = encodeSamples(samples, format);
    const frequencyHz = (this.frequencyHz = tags.frequencyHz ?? this.frequencyHz);
    this.sentSamples += complexCount(samples);
    meters.add('clippedSamples', clipped);
    if (socket === 'pub' && meters.get('peers') === 0) meters.add('unheardSamples', complexCount(samples));
    if (framing === 'raw') return [frame];
    const { sampleRateHz } = stream;
    const header = { format, streamId, firstSample, sampleRateHz, tags: { ...tags, frequencyHz }, isEnd };
    return [encodeHeader(header), frame];
  }
}

function marksItsStart({ timeNs, frequencyHz, gapItems, burstStart }: Tags): boolean {
  return burstStart === true || (timeNs ?? frequencyHz ?? gapItems) !== undefined;
}
