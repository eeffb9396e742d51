import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createMeters, Meters } from '../../src/stream/meters.js';
import { CHUNK_SAMPLES } from '../../src/stream/ports.js';
import { RingReader } from '../../src/stream/ring-reader.js';
import { RingWriter } from '../../src/stream/ring-writer.js';
import { createRing } from '../../src/stream/ring.js';
import type { Tags } from '../../src/stream/tags.js';
import { IncomingStream } from '../../src/zeromq/incoming.js';
import { decodeHeader, encodeHeader } from '../../src/zeromq/message.js';
import { OutgoingStream } from '../../src/zeromq/outgoing.js';
import { RECEIVER_COUNTERS, SENDER_COUNTERS } from '../../src/zeromq/protocol.js';

const END = {
  endpoint: { host: '127.0.0.1', port: 1 },
  bind: false,
  format: 'cf32',
  stream: { sampleRateHz: 1e6, frequencyHz: 0 },
} as const;

function ends(records: number) {
  const ring = createRing({ kind: 'samples', maxElements: CHUNK_SAMPLES, records, readers: [{}] });
  return { writer: new RingWriter(ring), reader: new RingReader({ ring, slot: 0 }) };
}

function send(chunks: { samples: Float32Array; tags: Tags }[], settings = {}) {
  const { writer, reader } = ends(chunks.length + 3);
  const meters = new Meters(createMeters(Object.keys(SENDER_COUNTERS), ['peers']));
  const end = { ...END, socket: 'push', framing: 'waveloom', paddingSamples: 0, ...settings } as const;
  const stream = new OutgoingStream(end, meters);
  for (const { samples, tags } of chunks) writer.write(samples, tags);
  const messages = [];
  for (let frames; (frames = stream.next(reader));) messages.push(frames);
  return { messages, last: stream.last()!, meters };
}

/** Gives the real parts, and each tag with the number of samples before it. The ring is kept full. */
function receive(messages: Buffer[][], settings = {}) {
  const { writer, reader } = ends(3);
  const meters = new Meters(createMeters(Object.keys(RECEIVER_COUNTERS)));
  const stream = new IncomingStream({ ...END, socket: 'pull', ...settings }, meters);
  const chunks: { samples: Float32Array; tags: Tags }[] = [];
  const drain = () => {
    for (let samples; (samples = reader.peek()); reader.consume())
      chunks.push({ samples: samples.slice(), tags: reader.tags });
  };
  for (const frames of messages)
    for (const writing = stream.unpack(frames, writer); !writing.next().done;) drain();
  drain();
  return { ...flatten(chunks), meters, ended: stream.ended };
}

function flatten(chunks: { samples: Float32Array; tags: Tags }[]) {
  const values: number[] = [];
  const marks: unknown[][] = [];
  for (const { samples, tags } of chunks) {
    const { burstEnd, ...leading } = tags;
    for (const [name, value] of Object.entries(leading).sort()) marks.push([values.length, name, value]);
    for (let i = 0; i < samples.length; i += 2) values.push(samples[i]);
    if (burstEnd) marks.push([values.length, 'burstEnd', true]);
  }
  return { values, marks };
}

function ramp(parts: { count: number; tags?: Tags }[]) {
  let next = 0;
  return parts.map(({ count, tags = {} }) => ({
    samples: Float32Array.from({ length: 2 * count }, (_, i) => (i % 2 ? 0 : next++)),
    tags,
  }));
}

const someTags = fc.oneof(
  fc.constant({}),
  fc.record(
    {
      timeNs: fc.bigInt(-(2n ** 62n), 2n ** 62n),
      gapItems: fc.nat(),
      burstStart: fc.constant(true),
      burstEnd: fc.constant(true),
    },
    { requiredKeys: [] },
  ),
);
const counts = fc.oneof(fc.integer({ min: 1, max: 40 }), fc.constant(CHUNK_SAMPLES));

test('samples and tags keep their places, however they are chunked', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ count: counts, tags: someTags }), { maxLength: 12 }), (parts) => {
      const chunks = ramp(parts);
      const { messages, last } = send(chunks);
      const { values, marks, ended } = receive([...messages, last]);
      const sent = flatten(chunks);
      expect(values.length).toBe(sent.values.length);
      expect(values.every((value, index) => value === index)).toBe(true);
      expect([marks, ended]).toEqual([sent.marks, true]);
    }),
    { numRuns: 40 },
  );
});

test('whichever messages are lost, every sample is delivered or counted, and each gap has its size', () => {
  const parts = fc.array(fc.record({ count: fc.integer({ min: 1, max: 50 }), arrives: fc.boolean() }));
  fc.assert(
    fc.property(parts, (fates) => {
      const { messages, last } = send(
        ramp(fates.map(({ count }) => ({ count, tags: { burstStart: true } }))),
      );
      const { values, marks, meters } = receive([...messages.filter((_, i) => fates[i].arrives), last]);
      const total = fates.reduce((sum, { count }) => sum + count, 0);
      expect(values.length + meters.get('lostSamples') + meters.get('skippedSamples')).toBe(total);
      const jumps = [...values, total].flatMap((value, at) => {
        const missing = value - (values[at - 1] ?? -1) - 1;
        return missing > 0 ? [[at, 'gapItems', at === 0 ? 0 : missing]] : [];
      });
      expect(marks.filter(([, name]) => name === 'gapItems')).toEqual(jumps);
    }),
  );
});

test('a retune outlives the loss of its message', () => {
  const parts = [{ count: 2 }, { count: 3, tags: { frequencyHz: 5e6 } }, { count: 1, tags: { timeNs: 7n } }];
  const { messages } = send(ramp(parts));
  expect(receive([messages[0], messages[2]]).marks).toEqual([
    [2, 'frequencyHz', 5e6],
    [2, 'gapItems', 3],
    [2, 'timeNs', 7n],
  ]);
});

test('a sender that starts again leaves a gap of unknown size', () => {
  const [first, second] = [4, 9].map((count) => send(ramp([{ count }])).messages[0]);
  const { marks, meters } = receive([first, second]);
  expect([marks, meters.get('restarts'), meters.get('lostSamples')]).toEqual([[[4, 'gapItems', 0]], 1, 0]);
});

test('raw framing is little-endian samples and nothing else, with zeros after a burst if asked', () => {
  const chunks = [{ samples: Float32Array.of(1, -2), tags: { burstEnd: true } }];
  const hex = (settings: object) =>
    send(chunks, { framing: 'raw', ...settings }).messages.map((frames) =>
      frames.map((f) => f.toString('hex')),
    );
  expect(hex({})).toEqual([['0000803f000000c0']]);
  expect(hex({ format: 'cs16', paddingSamples: 1 })).toEqual([['ff7f008000000000']]);
  expect(send(chunks, { format: 'cs16' }).meters.get('clippedSamples')).toBe(1);
});

test('cs16 is read from any address, and a key before raw samples is passed over', () => {
  const frame = Buffer.from('ff0040000000e00000', 'hex').subarray(1);
  expect(receive([[Buffer.from('key'), frame]], { format: 'cs16' }).values).toEqual([0.5, -0.25]);
});

test('version 1 of the header keeps its bytes', () => {
  const header = {
    format: 'cs16',
    streamId: 0x0807060504030201n,
    firstSample: 258,
    sampleRateHz: 2,
    tags: { frequencyHz: 1, gapItems: 5, timeNs: -2n, burstStart: true, burstEnd: true },
    isEnd: true,
  } as const;
  const bytes = [
    ['57564c4d', '0100', '01', '01', '0102030405060708', '0000000000000040', '00000000', '1f000000'],
    ['0201000000000000', '0500000000000000', 'feffffffffffffff', '000000000000f03f'],
  ];
  expect(encodeHeader(header).toString('hex')).toBe(bytes.flat().join(''));
  expect(decodeHeader(Buffer.from(bytes.flat().join(''), 'hex'))).toEqual(header);
});

test('what cannot be read is refused by its cause', () => {
  const [[header, frame]] = send(ramp([{ count: 1 }])).messages;
  const newer = Buffer.from(header).fill(2, 4, 5);
  expect(() => receive([[newer, frame]])).toThrow(/version 2 is newer/);
  expect(() => receive([[header, frame]], { stream: { sampleRateHz: 2e6 } })).toThrow(
    /1 MS\/s, but .* 2 MS\/s/,
  );
  expect(() => receive([[Buffer.alloc(12)]])).toThrow(/12 bytes is not a whole number of cf32/);
  expect(() => receive([[Buffer.from('f05f01'.padEnd(38, '0'), 'hex')]])).toThrow(/Pass Tags/);
});

test('a damaged header is read or refused, and never gives a count that is not one', () => {
  const [[header, frame]] = send(ramp([{ count: 1, tags: { gapItems: 1 } }])).messages;
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.integer({ min: 4, max: 63 }), fc.nat(255))), (changes) => {
      const damaged = Buffer.from(header);
      for (const [at, value] of changes) damaged[at] = value;
      let meters;
      try {
        ({ meters } = receive([
          [header, frame],
          [damaged, frame],
        ]));
      } catch (error) {
        return void expect(String(error)).toMatch(/damaged header|is newer|runs at/);
      }
      expect(Number.isSafeInteger(meters.get('lostSamples')) && meters.get('lostSamples') >= 0).toBe(true);
    }),
  );
});
