import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadProfile } from '../../src/config/profiles.js';
import { InputError } from '../../src/support/errors.js';
import { scratchFolder } from '../helpers/cli.js';

function load(text: string) {
  const at = scratchFolder();
  writeFileSync(at('mine.yaml'), text);
  return loadProfile('mine.yaml', at());
}

test('a file may change some settings of a built-in profile', () => {
  const profile = load(
    'version: 1\nbase: ofdm-5mhz\nwaveform: { subcarrierSpacingHz: 30 kHz, subcarriers: 288 }',
  );
  expect(profile).toMatchObject({
    name: 'mine',
    waveform: { sampleRateHz: 15.36e6, occupiedBandwidthHz: 8.64e6 },
    link: { maxFrequencyOffsetHz: 120e3 },
  });
});

test.each([
  ['waveform: { type: ofdm }', /version is missing/],
  ['version: 2', /newer/],
  ['version: 1', /waveform\.type/],
  ['version: 1\nwaveform: { type: odfm }', /did you mean "ofdm"/],
  ['version: 1\nwaveform: { type: ofdm, subcarriers: 12 }', /waveform\.fftSize/],
  ['version: 1\nbase: ofdm-5mhz\nwaveform: { subcarrier: 12 }', /did you mean "subcarriers"/],
  ['version: 1\nbase: ofdm-5mhz\nwaveform: { subcarriers: 600 }', /do not fit/],
  ['version: 1\nbase: ofdm-5mhz\nlink: { maxFrequencyOffsetHz: 3M }', /maxFrequencyOffsetHz/],
  ['version: 1\nbase: ../other.yaml', /base must be/],
])('refuses %j, naming the file and the cause', (text, cause) => {
  expect(() => load(text)).toThrow(InputError);
  expect(() => load(text)).toThrow(/mine\.yaml/);
  expect(() => load(text)).toThrow(cause);
});

test.each(['', '""', '7'])('a design given as <%s> is asked for by its path', (value) => {
  expect(() => load(`version: 1\nbase: fc-narrow\nwaveform:\n  design: ${value}`)).toThrow(
    /waveform\.design must be the path of a file from "waveloom design fc", not /,
  );
});
