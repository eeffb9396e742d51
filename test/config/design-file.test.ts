import { mkdirSync, writeFileSync } from 'node:fs';
import { Type } from '@sinclair/typebox';
import { expect, test } from 'vitest';
import { readDesignFile, writeDesignFile } from '../../src/config/design-file.js';
import { anchorDesignPaths, loadDesigns } from '../../src/config/profile-designs.js';
import { InputError } from '../../src/support/errors.js';
import { Settings } from '../../src/support/schema.js';
import { DesignSetting } from '../../src/waveforms/design-setting.js';
import { scratchFolder } from '../helpers/cli.js';

const Content = Settings({ taps: Type.Array(Type.Number()) });
const FILE = {
  kind: 'fir',
  command: 'waveloom [\n1,  2]',
  metrics: { lossDb: 1 },
  design: { taps: [1 / 3, -2e-21] },
};

test('a design comes back exactly, and is replaced only by force', () => {
  const path = scratchFolder()('a.json');
  writeDesignFile(path, { ...FILE, design: { taps: Float64Array.from(FILE.design.taps) } });
  expect(readDesignFile(path, 'fir', Content)).toEqual(FILE);
  expect(() => writeDesignFile(path, FILE)).toThrow(/force: true/);
});

test.each([
  [{ version: 2 }, /newer/],
  [{ version: undefined }, /version is missing/],
  [{ kind: 'fc' }, /kind "fc", where "fir" is needed/],
  [{ design: { taps: [1, 'x'] } }, /design\.taps\[1\]/],
  [{ design: undefined }, /design is missing/],
])('refuses a file with %j', (change, cause) => {
  const path = scratchFolder()('a.json');
  writeFileSync(path, JSON.stringify({ version: 1, ...FILE, ...change }));
  for (const expected of [InputError, /a\.json/, cause]) {
    expect(() => readDesignFile(path, 'fir', Content)).toThrow(expected);
  }
});

test('the designs of a waveform and of its subbands are found from the folder of the profile', () => {
  const at = scratchFolder();
  mkdirSync(at('profiles'));
  writeDesignFile(at('a.json'), FILE);
  const design = Type.Optional(DesignSetting('fir', Content));
  const settings = Settings({ design, subbands: Type.Array(Settings({ design })) });
  const waveform = { design: '../a.json', subbands: [{}, null, { design: at('a.json') }] };
  expect(loadDesigns(anchorDesignPaths(waveform, at('profiles')), settings)).toEqual({
    design: FILE.design,
    subbands: [{}, null, { design: FILE.design }],
  });
});
