import { appendFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createRecording, type RecordingHints } from '../../src/recording/index.js';
import { WavHeader } from '../../src/recording/wav/sink.js';
import { scratchFolder } from '../helpers/cli.js';
import { chunk, encode, fields, fmtChunk, open, readAll, rf64, riff } from '../helpers/recordings.js';
import { errorDb, tone } from '../helpers/signals.js';

const SIGNAL = tone(3000, 0.0123, 0.9);
const DATA = encode('ci16', SIGNAL);
const FMT = fmtChunk();
const LIST = chunk('LIST', Buffer.from('INFOodd'));
const GIB_4 = 2 ** 32;

function fileOf(bytes: Uint8Array, name = 'a.wav') {
  const path = scratchFolder()(name);
  writeFileSync(path, bytes);
  return path;
}
const openBytes = (bytes: Uint8Array, hints?: RecordingHints) => open(fileOf(bytes), hints);
const joined = (...parts: (Uint8Array | string)[]) => Buffer.concat(parts.map((part) => Buffer.from(part)));

describe('reading', () => {
  test.each([
    ['cu8', 1, 8, -48],
    ['ci16', 1, 16, -96],
    ['ci24', 1, 24, -140],
    ['ci32', 1, 32, -150],
    ['cf32', 3, 32, -300],
    ['cf64', 3, 64, -300],
  ])('%s, plain and extensible', (datatype, tag, bits, limitDb) => {
    for (const extensible of [false, true]) {
      const reader = openBytes(
        riff(fmtChunk({ tag, bits, extensible }), chunk('data', encode(datatype, SIGNAL))),
      );
      expect(reader).toMatchObject({
        sampleRateHz: 48_000,
        sampleCount: 3000,
        channelCount: 1,
        warnings: [],
      });
      expect(errorDb(readAll(reader), SIGNAL)).toBeLessThan(limitDb);
    }
  });

  const pieces = [0, 1, 2].flatMap((n) => [
    chunk('kiwi', Buffer.alloc(10)),
    chunk('data', DATA.subarray(4000 * n, 4000 * (n + 1))),
  ]);
  test.each<[string, Uint8Array, RegExp?]>([
    ['chunks of odd size on both sides', riff(LIST, FMT, LIST, chunk('data', DATA), LIST)],
    ['a forgotten pad byte', riff(FMT, LIST.subarray(0, -1), chunk('data', DATA)).subarray(0, -1)],
    ['the format after the samples', riff(chunk('data', DATA), FMT)],
    ['a last chunk with a strange name', riff(FMT, chunk('data', DATA), chunk('[1]!', Buffer.alloc(5001)))],
    ["KiwiSDR's many data chunks", riff(FMT, ...pieces)],
    ['RF64 with a chunk after it', joined(rf64(FMT, DATA), LIST)],
    ['the size that a pipe gets', riff(FMT, chunk('data', DATA, 0xffffffff))],
    ['a size left at zero', joined(riff(FMT, chunk('data', Buffer.alloc(0))), DATA), /left at zero/],
    ['an RF64 size left at zero', rf64(FMT, DATA, 0), /left at zero/],
    ['a size that was not kept up', riff(FMT, chunk('data', DATA, 400)), /not kept up/],
    ['a file cut short', riff(FMT, chunk('data', DATA, 20_000)), /ends 8000 bytes before/],
    ['a tag at the end', joined(riff(FMT, chunk('data', DATA)), 'TAG'.padEnd(128, 'x')), /is left out/],
  ])('%s', (_name, bytes, warning) => {
    const reader = openBytes(bytes);
    expect(reader.sampleCount).toBe(3000);
    expect(errorDb(readAll(reader, 777), SIGNAL)).toBeLessThan(-96);
    reader.rewind();
    expect(reader.skip(2500)).toBe(2500);
    expect(errorDb(readAll(reader), SIGNAL.subarray(5000))).toBeLessThan(-96);
    expect(reader.warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test('an empty data chunk before another chunk is empty, and silence after a zero size is samples', () => {
    const empty = chunk('data', Buffer.alloc(0));
    expect(openBytes(riff(FMT, empty, LIST))).toMatchObject({ sampleCount: 0, warnings: [] });
    expect(openBytes(riff(FMT, empty, Buffer.alloc(40))).sampleCount).toBe(10);
  });

  test.each([
    ['wrapped', riff(FMT, chunk('data', Buffer.alloc(0), 4000)), [expect.stringMatching(/wrapped/)]],
    ['in RF64', rf64(FMT, Buffer.alloc(0), 2 * GIB_4 + 4000), []],
  ])('a size beyond 8 GiB, %s, ends at the chunk that follows', (_name, header, warnings) => {
    const path = fileOf(header);
    truncateSync(path, header.length + 2 * GIB_4);
    appendFileSync(path, joined(DATA.subarray(0, 4000), LIST));
    const reader = open(path);
    expect(reader).toMatchObject({ sampleCount: GIB_4 / 2 + 1000, warnings });
    reader.skip(GIB_4 / 2);
    expect(errorDb(readAll(reader), SIGNAL.subarray(0, 2000))).toBeLessThan(-96);
  });

  test.each([
    ["SpectraVue's structure", joined(Buffer.alloc(32), fields([4, 3e9]), Buffer.alloc(128)), 3e9],
    [
      "SDR Console's XML",
      Buffer.from('<?xml version="1.0"?><Definition RadioCenterFreq="10489500000"/>', 'utf16le'),
      10_489.5e6,
    ],
    ['the name, if auxi is blank', Buffer.alloc(164), 7.1e6],
  ])('takes the frequency from %s', (_name, auxi, frequencyHz) => {
    const bytes = riff(FMT, chunk('auxi', auxi), chunk('data', DATA));
    expect(open(fileOf(bytes, 'HDSDR_20240131_120000Z_7100kHz_RF.wav')).frequencyHz).toBe(frequencyHz);
  });

  test('one channel is real, four are two of I and Q, and a real format splits a pair', () => {
    const data = chunk('data', encode('ri16', [0.5, 0.25, -0.5, -0.25]));
    const read = (channels: number, hints?: RecordingHints) => [
      ...readAll(openBytes(riff(fmtChunk({ channels }), data), hints)),
    ];
    expect(read(1)).toEqual([0.5, 0, 0.25, 0, -0.5, 0, -0.25, 0]);
    expect(read(4, { channel: 1 })).toEqual([-0.5, -0.25]);
    expect(read(2, { format: 'rs16', channel: 1 })).toEqual([0.25, 0, -0.25, 0]);
  });

  test('is known by its content, whatever its name', () => {
    expect(open(fileOf(riff(FMT, chunk('data', DATA)), 'a.bin')).sampleCount).toBe(3000);
  });

  test.each([
    [riff(FMT), /no data chunk/],
    [riff(chunk('data', DATA)), /no whole fmt chunk/],
    [riff(fmtChunk({ tag: 6, bits: 8 }), chunk('data', DATA)), /format tag 6/],
    [riff(fmtChunk({ channels: 0 }), chunk('data', DATA)), /no channels/],
    [riff(fmtChunk({ rate: 0 }), chunk('data', DATA)), /give sampleRateHz/],
    [joined('RIFX....WAVE'), /big-endian/],
  ])('refusal %# names its cause', (bytes, message) => {
    expect(() => openBytes(bytes)).toThrow(message);
  });
});

describe('writing', () => {
  test('gives a whole file after every write', () => {
    const path = scratchFolder()('a.wav');
    const writer = createRecording(path, { sampleRateHz: 48_000, format: 'cs16' });
    const levels = Float32Array.from(SIGNAL, (_, i) => DATA.readInt16LE(2 * i) / 32768);
    for (const samples of [1000, 2000, 3000]) {
      writer.write(levels.subarray(2 * samples - 2000, 2 * samples));
      const expected = riff(
        chunk('JUNK', Buffer.alloc(28)),
        FMT,
        chunk('data', DATA.subarray(0, 4 * samples)),
      );
      expect(readFileSync(path).equals(expected)).toBe(true);
    }
    writer.close();
  });

  test.each([915e6, 10_489.5e6, 77_500.25, -1e3])('keeps a frequency of %d Hz', (frequencyHz) => {
    const path = scratchFolder()('a.wav');
    const writer = createRecording(path, { sampleRateHz: 1e6, frequencyHz });
    writer.write(SIGNAL);
    writer.close();
    const reader = open(path);
    expect(reader).toMatchObject({ format: 'cf32', frequencyHz, warnings: [] });
    expect(readAll(reader)).toEqual(SIGNAL);
    // Some programs take all that follows byte 44 for samples, and must not get I and Q swapped.
    expect(readFileSync(path).length % 8).toBe(44 % 8);
  });

  test('turns to RF64 just when the sizes no longer fit', () => {
    const header = new WavHeader({ format: 'cs16', sampleRateHz: 48_000 });
    expect(header.for(GIB_4 - 76).subarray(0, 8)).toEqual(joined('RIFF', fields([4, GIB_4 - 4])));
    const expected = rf64(FMT, Buffer.alloc(0), GIB_4 - 72);
    expected.writeUInt32LE((GIB_4 - 72) / 4, 36);
    expect(header.for(GIB_4 - 72)).toEqual(expected);
  });

  test('refuses what WAV cannot hold', () => {
    const path = scratchFolder()('a.wav');
    expect(() => createRecording(path, { sampleRateHz: 1e6, format: 'cs8' })).toThrow(/cannot hold cs8/);
    expect(() => createRecording(path, { sampleRateHz: 1e6 / 3 })).toThrow(/only whole rates/);
  });
});
