// What a JavaScript program meets, which no type checker protects.
import { existsSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createRecording, openRecording } from '../../src/recording/index.js';
import { InputError } from '../../src/support/errors.js';
import { FLAG_NAMES, withSettingNames } from '../../src/support/setting-names.js';
import { scratchFolder } from '../helpers/cli.js';
import { open, readAll, writePair } from '../helpers/recordings.js';

const RATE = { sampleRateHz: 1e6 };

function expectRefusal(action: () => unknown, cause: RegExp) {
  expect(action).toThrow(cause);
  expect(action).toThrow(InputError);
}

function newWriter(path = scratchFolder()('a.sigmf')) {
  const writer = createRecording(path, RATE);
  onTestFinished(() => writer.close());
  return writer;
}

test.each([
  [undefined, {}, /path of a recording must be text/],
  ['a.cf32', 1e6, /must be a mapping/],
  ['a.cf32', { sampleRate: 1e6 }, /sampleRate is not a known key \(did you mean "sampleRateHz"/],
  ['a.cf32', { sampleRateHz: NaN }, /sampleRateHz must be a frequency/],
  ['a.cf32', { ...RATE, format: 'cs17' }, /"cs17" is not a sample format/],
])('opening and creating both refuse %j with %j', (name, options, cause) => {
  const path = (name && scratchFolder()(name)) as string;
  expectRefusal(() => openRecording(path, options as never), cause);
  expectRefusal(() => createRecording(path, options as never), cause);
});

test.each([
  [undefined, /sampleRateHz is missing/],
  [{ ...RATE, force: 'no' }, /force must be true or false/],
  [{ ...RATE, fields: 'me' }, /fields must be a mapping/],
  [{ ...RATE, fields: { 'core:datatype': 'ci8' } }, /cannot hold core:datatype/],
])('the settings %j are refused before a file is made', (settings, cause) => {
  const path = scratchFolder()('a.sigmf');
  expectRefusal(() => createRecording(path, settings as never), cause);
  expect(existsSync(path)).toBe(false);
});

test.each([[[0, 1]], [new Float64Array(2)], [new Float32Array(3)], [undefined]])(
  '%o is not taken for samples',
  (samples) => {
    const reader = open(writePair(scratchFolder()('a'), new Uint8Array(8)));
    expectRefusal(() => reader.read(samples as never), /Float32Array|in pairs/);
    expectRefusal(() => newWriter().write(samples as never), /Float32Array|in pairs/);
  },
);

test('a reader cannot be put out of step', () => {
  const reader = open(writePair(scratchFolder()('a'), new Uint8Array(8), { 'core:num_channels': 2 }));
  expectRefusal(() => reader.skip(0.5), /whole number from 0 up, not 0.5/);
  expectRefusal(() => reader.skip('1' as never), /not "1"/);
  expectRefusal(() => reader.readChannels([new Float32Array(2)]), /2 arrays/);
  expectRefusal(() => reader.readChannels([new Float32Array(2), new Float32Array(4)]), /one length/);
  expect(reader.skip(Infinity)).toBe(2);
});

test('a writer refuses marks that would spoil the metadata, and keeps its own copy of the others', () => {
  const path = scratchFolder()('a.sigmf');
  const writer = newWriter(path);
  const mark = { startSample: 1, frequencyHz: 9e8 };
  writer.addCapture(mark);
  mark.startSample = 2;
  expectRefusal(() => writer.addCapture({ startSample: 0 }), /startSample .* from 1 up/);
  expectRefusal(() => writer.addCapture({ startSample: 1, frequencyHz: '9e8' as never }), /frequencyHz/);
  expectRefusal(() => writer.addAnnotation({} as never), /startSample/);
  expectRefusal(() => writer.addAnnotation({ startSample: 0, sampleCount: -1 }), /sampleCount/);
  writer.write(Float32Array.of(1, 2, 3, 4));
  writer.close();
  writer.close();
  expectRefusal(() => writer.write(new Float32Array(2)), /closed/);
  expectRefusal(() => writer.addAnnotation({ startSample: 0 }), /closed/);
  const reader = open(path);
  expect(reader.captures.map(({ startSample }) => startSample)).toEqual([0, 1]);
  expect([...readAll(reader)]).toEqual([1, 2, 3, 4]);
});

test('warnings name keys for a program, and flags for the command line', () => {
  const path = scratchFolder()('g001_433.92M_250k.cu8');
  newWriter(path).close();
  expect(open(path).warnings.join()).toMatch(/; sampleRateHz overrides it.*; frequencyHz overrides it/);
  expect(withSettingNames(FLAG_NAMES, () => open(path)).warnings.join()).toMatch(/--rate.*--frequency/);
});
