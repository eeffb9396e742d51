import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { createRecording, filesToRead } from '../../src/recording/index.js';
import { formatTarHeaders } from '../../src/recording/sigmf/tar.js';
import { scratchFolder } from '../helpers/cli.js';
import { encode, open, readAll, readJson, SIGMF_DATATYPES, writePair } from '../helpers/recordings.js';
import { errorDb, gaussianFloats, tone } from '../helpers/signals.js';

const SIGNAL = tone(1000, 0.0123, 0.9);
const DATA = encode('ci8', SIGNAL);
const expectSignal = (path: string) => expect(errorDb(readAll(open(path)), SIGNAL)).toBeLessThan(-48);

describe('pairs', () => {
  test.each(SIGMF_DATATYPES)('each of three channels of %s', (datatype) => {
    const parts = datatype.startsWith('c') ? 2 : 1;
    const values = gaussianFloats(3 * parts * 500, 1).map((value) => value / 8);
    const global = { 'core:datatype': datatype, 'core:num_channels': 3 };
    const stem = writePair(scratchFolder()('a'), encode(datatype, values), global);
    const together = [0, 1, 2].map(() => new Float32Array(1000));
    expect(open(stem).readChannels(together)).toBe(500);
    for (const channel of [0, 1, 2]) {
      const expected = together[0].map((_, i) =>
        i % 2 < parts ? values[parts * (3 * (i >> 1) + channel) + (i % 2)] : 0,
      );
      const reader = open(stem, { channel });
      expect(reader).toMatchObject({ sampleCount: 500, isReal: parts === 1, warnings: [] });
      expect(readAll(reader, 77)).toEqual(together[channel]);
      expect(errorDb(together[channel], expected)).toBeLessThan(
        /8/.test(datatype) ? -33 : /16/.test(datatype) ? -80 : -150,
      );
    }
  });

  test('says which of several channels it reads, and refuses one that is not there', () => {
    const stem = writePair(scratchFolder()('a'), DATA, { 'core:num_channels': 2 });
    expect(open(stem).warnings).toEqual([expect.stringMatching(/2 channels, and channel 0 is read/)]);
    expect(() => open(stem, { channel: 2 })).toThrow(/channel\) must be .* from 0 to 1/);
  });

  test.each([0, 5000])('a non-conforming dataset with headers and a trailer, counted from %d', (offset) => {
    const path = scratchFolder();
    const junk = (length: number) => Buffer.alloc(length, 0x55);
    const bytes = [junk(7), DATA.subarray(0, 1000), junk(4), DATA.subarray(1000), junk(13)];
    const captures = [
      [0, 7],
      [200, 0],
      [500, 4],
    ].map(([start, header]) => ({
      'core:sample_start': offset + start,
      'core:header_bytes': header,
    }));
    const global = { 'core:dataset': 'a.dat', 'core:trailing_bytes': 13, 'core:offset': offset };
    writePair(path('a'), Buffer.concat(bytes), global, captures);
    renameSync(path('a.sigmf-data'), path('a.dat'));
    for (const name of ['a', 'a.', 'a.sigmf-meta', 'a.dat']) {
      expect(open(path(name))).toMatchObject({ sampleCount: 1000, warnings: [] });
      expect(filesToRead(path(name))).toEqual([path('a.sigmf-meta'), path('a.dat')]);
      expectSignal(path(name));
    }
    expect(open(path('a')).captures.map(({ startSample }) => startSample)).toEqual([0, 200, 500]);
  });

  test('metadata beside a raw file that it does not name has no say', () => {
    const path = scratchFolder();
    writePair(path('a'), DATA);
    writeFileSync(path('a.cs8'), DATA);
    expect(() => open(path('a.cs8'))).toThrow(/give sampleRateHz/);
  });

  test('a frequency that is given moves every capture', () => {
    const captures = [
      { 'core:frequency': 100 },
      { 'core:sample_start': 5 },
      { 'core:sample_start': 9, 'core:frequency': 300 },
    ];
    const reader = open(writePair(scratchFolder()('a'), DATA, {}, captures), { frequencyHz: 1100 });
    expect(reader.captures.map(({ frequencyHz }) => frequencyHz)).toEqual([1100, 1100, 1300]);
  });

  test('takes numbers in quotes, and fractions of a sample in annotations', () => {
    const annotation = { 'core:sample_start': 9.7, 'core:sample_count': '20' };
    const stem = writePair(
      scratchFolder()('a'),
      DATA,
      { 'core:num_channels': '1' },
      [{ 'core:header_bytes': '4' }],
      [annotation],
    );
    expect(open(stem)).toMatchObject({
      sampleCount: 998,
      annotations: [{ startSample: 10, sampleCount: 20 }],
    });
  });

  test('warns of a misspelt key that matters, and of no key of the standard or an extension', () => {
    const global = { 'core:num_channel': 2, 'core:data_doi': 'x', 'core:hw': 'x', 'my:offset': 1 };
    const capture = { 'core:frequncy': 1, 'core:datetime': 'x', 'core:global_index': 0 };
    expect(open(writePair(scratchFolder()('a'), DATA, global, [capture])).warnings).toEqual([
      expect.stringContaining('did you mean "core:num_channels"'),
      expect.stringContaining('did you mean "core:frequency"'),
    ]);
  });

  test('a retune is on disk before its samples, and annotations stop before the file is too large to read', () => {
    const path = scratchFolder();
    const writer = createRecording(path('a.sigmf-meta'), { sampleRateHz: 1e6, frequencyHz: 1e6 });
    writer.write(SIGNAL);
    writer.addCapture({ startSample: 1000, frequencyHz: 2e6 });
    writer.write(SIGNAL);
    expect(readJson(path('a.sigmf-meta')).captures[1]).toEqual({
      'core:sample_start': 1000,
      'core:frequency': 2e6,
    });
    for (let n = 0; n < 100; n++) writer.markPacket(n, n + 1, 'x'.repeat(1e6));
    writer.close();
    expect(open(path('a')).annotations).toHaveLength(100 - writer.droppedAnnotationCount);
    expect(readdirSync(path())).toEqual(['a.sigmf-data', 'a.sigmf-meta']);
  });
});

describe('archives', () => {
  function archiveOf(names: string[], ...flags: string[]) {
    const path = scratchFolder();
    for (const name of names) {
      mkdirSync(path('in', name), { recursive: true });
      writePair(path('in', name, name), name === 'other' ? Buffer.alloc(2) : DATA);
      writeFileSync(path('in', name, `._${name}.sigmf-meta`), 'from macOS');
    }
    execFileSync('tar', [...flags, '-cf', path('a.sigmf'), '-C', path('in'), '.']);
    return path;
  }

  test.each([
    ['ustar', 80],
    ['pax', 120],
    ['gnu', 120],
  ])('made by tar as %s, with a name of %d letters', (format, letters) => {
    const path = archiveOf(['é'.padEnd(letters, 'n')], `--format=${format}`);
    expectSignal(path('a.sigmf'));
    expectSignal(path('a'));
  });

  test('one of several recordings is chosen by name', () => {
    const path = archiveOf(['wanted', 'other']);
    expect(() => open(path('a.sigmf'))).toThrow(/holds 2 recordings; name one of .*"wanted"/);
    expect(() => open(path('a.sigmf', 'wantd'))).toThrow(/did you mean "wanted"/);
    expectSignal(path('a.sigmf', 'wanted'));
    expect(filesToRead(path('a.sigmf', 'wanted'))).toEqual([path('a.sigmf')]);
  });

  test('ours is whole while it is being written, and has the later metadata afterwards', () => {
    const path = scratchFolder();
    const writer = createRecording(path('b.sigmf'), { sampleRateHz: 1e6, format: 'cs8' });
    writer.write(SIGNAL);
    expectSignal(path('b.sigmf'));
    expect(execFileSync('tar', ['-xOf', path('b.sigmf'), 'b/b.sigmf-data']).equals(DATA)).toBe(true);
    writer.markPacket(10, 30);
    writer.close();
    expect(open(path('b.sigmf'))).toMatchObject({ annotations: [{ sampleCount: 20 }], warnings: [] });
    execFileSync('tar', ['-xf', path('b.sigmf'), '-C', path()]);
    expect(readFileSync(path('b', 'b.sigmf-data')).equals(DATA)).toBe(true);
    expect(readJson(path('b', 'b.sigmf-meta')).annotations).toHaveLength(1);
  });

  test('one that is cut off or damaged gives what comes before, or names the damage', () => {
    const path = scratchFolder();
    writePair(path('a'), DATA);
    const whole = execFileSync('tar', [
      '--format=ustar',
      '-cf-',
      '-C',
      path(),
      'a.sigmf-meta',
      'a.sigmf-data',
    ]);
    const openAs = (bytes: Buffer) => (writeFileSync(path('b.sigmf'), bytes), open(path('b.sigmf')));
    const warning = (text: string) => ({ warnings: [expect.stringContaining(text)] });
    expect(openAs(whole.subarray(0, 2000))).toMatchObject({ sampleCount: 232, ...warning('cut off') });
    expect(openAs(whole.fill(1, 3584))).toMatchObject({ sampleCount: 1000, ...warning('at byte 3584') });
    expect(() => openAs(whole.fill(1, 1024))).toThrow(/does not hold "a.sigmf-data".*damaged at byte 1024/);
  });

  test('a member beyond 8 GiB has the size that tar reads too', () => {
    const path = scratchFolder();
    const meta = Buffer.from('{"global": {"core:datatype": "ci8", "core:sample_rate": 1}}'.padEnd(512));
    const start = Buffer.concat([
      formatTarHeaders('a.sigmf-meta', 512),
      meta,
      formatTarHeaders('a.sigmf-data', 2 ** 34),
    ]);
    writeFileSync(path('a.sigmf'), start);
    truncateSync(path('a.sigmf'), start.length + 2 ** 34 + 1024);
    expect(open(path('a.sigmf'))).toMatchObject({ sampleCount: 2 ** 33, warnings: [] });
    expect(execFileSync('tar', ['-tvf', path('a.sigmf')], { encoding: 'utf8' })).toContain(` ${2 ** 34} `);
  });
});
