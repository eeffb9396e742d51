import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, linkSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  createRecording,
  openRecording,
  parseSampleFormat,
  SAMPLE_FORMATS,
} from '../../src/recording/index.js';
import type { RecordingHints, RecordingSettings } from '../../src/recording/index.js';
import { InputError } from '../../src/support/errors.js';
import { scratchFolder } from '../helpers/cli.js';
import { expectValidSigmf, open, readAll, writePair } from '../helpers/recordings.js';
import { testWithShared } from '../helpers/shared.js';
import { chunksOf, errorDb, tone } from '../helpers/signals.js';

const RATE = { sampleRateHz: 1e6 };

function record(path: string, samples: Float32Array, settings: Partial<RecordingSettings> = {}) {
  const writer = createRecording(path, { ...RATE, ...settings });
  writer.write(samples);
  writer.close();
  return writer;
}

describe('raw files', () => {
  test.each([
    ['a.cu8', [0, 255], [-1, 1]],
    ['a.cs8', [0x80, 0x40], [-1, 0.5]],
    ['a.SC16', [0x00, 0x80, 0x00, 0x20], [-1, 0.25]],
    ['a.cfile', [0, 0, 0x80, 0xbf, 0, 0, 0, 0x40], [-1, 2]],
  ])('%s is read and written with the usual scaling', (name, bytes, values) => {
    const path = scratchFolder();
    writeFileSync(path(name), Uint8Array.from(bytes));
    expect([...readAll(open(path(name), RATE))]).toEqual(values);
    record(path(`copy-${name}`), Float32Array.from(values));
    expect([...readFileSync(path(`copy-${name}`))]).toEqual(bytes);
  });

  test('any chunking of writes and reads gives the same samples', () => {
    const path = scratchFolder();
    const samples = tone(70_000, 0.0123, 0.9);
    const size = fc.integer({ min: 100, max: 80_000 });
    fc.assert(
      fc.property(fc.constantFrom(...SAMPLE_FORMATS), size, size, (format, writeSize, readSize) => {
        const writer = createRecording(path('a'), { ...RATE, format, force: true });
        for (const chunk of chunksOf(samples, [1, writeSize])) writer.write(chunk);
        writer.close();
        const reader = openRecording(path('a'), { ...RATE, format });
        expect([writer.sampleCount, reader.sampleCount]).toEqual([70_000, 70_000]);
        expect(errorDb(readAll(reader, readSize), samples)).toBeLessThan(format.endsWith('8') ? -48 : -96);
        reader.close();
      }),
      { numRuns: 8 },
    );
  });

  test('integers clip and count it; floats do not', () => {
    const path = scratchFolder();
    const samples = Float32Array.of(3, -3, 0.5, 0, NaN, 0);
    expect(record(path('a.cs8'), samples).clippedCount).toBe(2);
    expect(record(path('a.cf32'), samples).clippedCount).toBe(0);
    expect(readAll(open(path('a.cf32'), RATE))).toEqual(samples);
  });

  test('a cut-off last sample is one warning, however often the file is rewound', () => {
    const path = scratchFolder()('a.cs16');
    writeFileSync(path, Buffer.alloc(4 * 5 + 3, 1));
    const reader = open(path, RATE);
    const warnings = [expect.stringMatching(/last sample of .*a\.cs16 is cut off \(3 of 4 bytes\)/)];
    expect(reader).toMatchObject({ sampleCount: 5, warnings });
    const first = readAll(reader, 2);
    reader.rewind();
    expect([first.length, readAll(reader), reader.warnings]).toEqual([10, first, warnings]);
  });

  test('counts the samples of a file beyond 4 GiB', () => {
    const path = scratchFolder()('a.cu8');
    writeFileSync(path, '');
    truncateSync(path, 2 ** 34 + 2);
    expect(open(path, RATE).sampleCount).toBe(2 ** 33 + 1);
  });

  test('a FIFO is read whole, though its writes split samples, and cannot be rewound', () => {
    const path = scratchFolder()('a.cs16');
    execFileSync('mkfifo', [path]);
    spawn('sh', ['-c', `{ printf '\\0\\100\\0'; sleep 0.1; printf '\\300\\0\\40\\0\\0\\1'; } > "$0"`, path]);
    const reader = open(path, RATE);
    expect([reader.sampleCount, ...readAll(reader)]).toEqual([undefined, 0.5, -0.5, 0.25, 0]);
    expect(reader.warnings).toEqual([expect.stringContaining('cut off')]);
    expect(() => reader.rewind()).toThrow(/only once/);
  });

  test('a FIFO is written without force', async () => {
    const path = scratchFolder();
    execFileSync('mkfifo', [path('pipe.cf32')]);
    const copier = spawn('sh', ['-c', 'cat "$0" > "$1"', path('pipe.cf32'), path('copy.cf32')]);
    const samples = tone(100_000, 0.1);
    record(path('pipe.cf32'), samples);
    await once(copier, 'exit');
    expect(errorDb(readAll(open(path('copy.cf32'), RATE)), samples)).toBe(-Infinity);
  });

  test.each<[string, RecordingHints, RegExp]>([
    ['a.cf32', {}, /give sampleRateHz/],
    ['a.bin', RATE, /give format/],
    ['a.cf32', { sampleRateHz: 0 }, /sampleRateHz\) must be from 1/],
    ['a.cf32', { ...RATE, frequencyHz: 1e13 }, /frequencyHz\) must be/],
    ['a.wav', RATE, /does not start as a WAV/],
    ['a.sigmf', RATE, /is not a tar file/],
    ['a.cu8.gz', { ...RATE, format: 'cu8' }, /compressed/],
  ])('refuses to read %s with %j', (name, hints, message) => {
    const path = scratchFolder()(name);
    writeFileSync(path, '');
    expect(() => openRecording(path, hints)).toThrow(message);
  });

  test('the fallback format is for a name that does not tell', () => {
    const path = scratchFolder();
    const formats = ['a.bin', 'a.cs8', 'a.wav'].map((name) => {
      record(path(name), tone(4, 0), { format: name === 'a.cs8' ? 'cs8' : 'cu8' });
      return open(path(name), { ...RATE, fallbackFormat: 'cf32' }).format;
    });
    expect(formats).toEqual(['cf32', 'cs8', 'cu8']);
  });

  test('a mistyped format gets the nearest name', () => {
    expect(parseSampleFormat('CI16_LE')).toBe('cs16');
    expect(() => parseSampleFormat('cf23')).toThrow(/did you mean "cf32"/);
  });
});

describe('outputs', () => {
  test.each<[string, Partial<RecordingSettings>, RegExp]>([
    ['a.bin', {}, /end its name with one of \.cf32/],
    ['a.cs8', { format: 'cu8' }, /would hold cu8 but be read as cs8/],
    ['a.cf32', { sampleRateHz: NaN }, /sampleRateHz must be/],
    ['nowhere/a.cf32', {}, /its folder does not exist/],
  ])('%s with %j is refused, and nothing is made', (name, settings, message) => {
    const path = scratchFolder()(name);
    expect(() => record(path, tone(1, 0), settings)).toThrow(message);
    expect(existsSync(path)).toBe(false);
  });

  test.each([
    ['a.cf32', 'a.cf32'],
    ['a.sigmf-meta', 'a.sigmf-data'],
    ['a.sigmf-data', 'a.sigmf-meta'],
  ])('an existing %s is replaced by %s only with force', (existing, name) => {
    const path = scratchFolder();
    writeFileSync(path(existing), 'precious'.repeat(100));
    expect(() => record(path(name), tone(1, 0))).toThrow(/exists already; use "force: true"/);
    expect(readFileSync(path(existing), 'utf8')).toHaveLength(800);
    expect(existsSync(path(name))).toBe(name === existing);
    record(path(name), tone(1, 0), { force: true });
    expect(open(path(name), RATE).sampleCount).toBe(1);
  });

  test('an input is not replaced under any name, even with force, until it is closed', () => {
    const path = scratchFolder();
    record(path('a.sigmf-meta'), tone(9, 0));
    linkSync(path('a.sigmf-data'), path('hard.cf32'));
    symlinkSync(path('a.sigmf-meta'), path('soft.cf32'));
    const reader = open(path('a'));
    for (const name of ['a.sigmf-meta', 'a.sigmf-data', 'hard.cf32', 'soft.cf32']) {
      expect(() => record(path(name), tone(1, 0), { force: true })).toThrow(/it is also the input/);
    }
    expect(readAll(reader)).toEqual(tone(9, 0));
    reader.close();
    record(path('a.sigmf-meta'), tone(1, 0), { force: true });
  });

  test.runIf(existsSync('/dev/full'))('a full disk is reported by name', () => {
    expect(() => record('/dev/full', tone(1, 0), { format: 'cf32' })).toThrow(
      /write \/dev\/full: no space left/,
    );
  });
});

describe('SigMF', () => {
  const pairWith = (global: object, captures: object[] = []) =>
    writePair(scratchFolder()('a'), Buffer.alloc(16), global, captures);

  test.each(SAMPLE_FORMATS)('%s opens by any of its names before the writer has closed it', (format) => {
    const path = scratchFolder();
    const writer = createRecording(path('a.1.sigmf-data'), {
      sampleRateHz: 2.5e6,
      frequencyHz: 915e6,
      format,
    });
    writer.write(tone(100, 0.1, 0.9));
    for (const name of ['a.1', 'a.1.sigmf-meta', 'a.1.sigmf-data']) {
      const reader = open(path(name), { fallbackRateHz: 1 });
      expect(reader).toMatchObject({ format, sampleRateHz: 2.5e6, frequencyHz: 915e6, warnings: [] });
      expect(errorDb(readAll(reader), tone(100, 0.1, 0.9))).toBeLessThan(-45);
    }
    writer.close();
  });

  testWithShared('what is written passes the official schema', () => {
    const path = scratchFolder()('a.sigmf-meta');
    for (const format of SAMPLE_FORMATS) {
      for (const frequencyHz of [undefined, 0, 915e6]) {
        record(path, tone(1, 0), { format, frequencyHz, force: true });
        expectValidSigmf(path);
      }
    }
  });

  test('hints win over the metadata, even where that is wrong, and the fallback rate fills a blank', () => {
    const hints = { format: 'cs16', sampleRateHz: 5, frequencyHz: 0 } as const;
    const stem = pairWith({ 'core:datatype': 'x', 'core:sample_rate': 0 }, [{ 'core:frequency': 9 }]);
    expect(open(stem, hints)).toMatchObject({ ...hints, sampleCount: 4 });
    expect(open(pairWith({ 'core:sample_rate': null }), { fallbackRateHz: 7 }).sampleRateHz).toBe(7);
  });

  test('takes extensions and frequencies as text, and warns of a retune', () => {
    const stem = pairWith({ 'core:datatype': 'cu8_le', 'antenna:gain': 3 }, [
      { 'core:frequency': '915 MHz' },
      { 'core:frequency': 1e9 },
    ]);
    expect(open(stem)).toMatchObject({
      format: 'cu8',
      frequencyHz: 915e6,
      warnings: [expect.stringContaining('changes frequency')],
    });
  });

  test('a data file that has lost its metadata needs its format', () => {
    const path = scratchFolder()('a.sigmf-data');
    writeFileSync(path, Buffer.alloc(16));
    expect(() => open(path, RATE)).toThrow(/a\.sigmf-meta: there is no such file/);
    expect(open(path, { ...RATE, format: 'cf32' }).sampleCount).toBe(2);
  });

  test.each([
    [{ 'core:datatype': 'cf32le' }, {}, /did you mean "cf32_le"/],
    [{ 'core:datatype': undefined }, {}, /datatype is missing; give format/],
    [{ 'core:num_channels': 1e9 }, {}, /number of channels .* from 1 to 256/],
    [{ 'core:dataset': 'b.dat' }, {}, /b\.dat: there is no such file/],
    [{ 'core:dataset': '../b.dat' }, {}, /core:dataset must be a file's name with no folder/],
    [{ 'core:metadata_only': true, 'core:dataset': 'b.dat' }, {}, /no samples/],
    [{}, { 'core:header_bytes': -2 }, /captures\[0\]\.core:header_bytes must be/],
    [{ 'core:sample_rate': undefined, 'core:samplerate': 1 }, {}, /did you mean "core:sample_rate"/],
    [{ 'core:datatype': undefined, datatype: 'ci8' }, {}, /did you mean "core:datatype"/],
    [{ 'core:sample_rate': undefined }, {}, /give sampleRateHz/],
    [{}, { 'core:frequency': 'high' }, /captures\[0\]\.core:frequency must be a frequency/],
  ])('refuses %j with the capture %j', (global, capture, message) => {
    const stem = pairWith(global, [capture]);
    expect(() => open(stem)).toThrow(message);
    expect(() => open(stem)).toThrow(InputError);
  });
});
