import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkSettings } from '../../src/config/validate.js';
import { packagePath } from '../../src/support/paths.js';
import { silence, TestLink } from '../helpers/link.js';
import { scratchFolder } from '../helpers/cli.js';

const GUIDE = readFileSync(packagePath('docs', 'guides', 'adding-a-waveform.md'), 'utf8');

test("the guide's waveform, with the guide's profile, carries packets through echoes", async () => {
  const path = scratchFolder();
  for (const [, file, code] of GUIDE.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs)) {
    writeFileSync(
      path(basename(file)),
      code.replaceAll("from '../", `from '${packagePath(dirname(dirname(file)))}/`),
    );
  }
  const { zpOfdm } = await import(path('index.ts'));
  const { type, ...settings } = parse(/```yaml\n(.*?)```/s.exec(GUIDE)![1]).waveform;
  expect(type).toBe(zpOfdm.name);

  const link = new TestLink({
    waveform: zpOfdm.create(checkSettings(zpOfdm.settings, settings, 'guide')),
    link: {},
  });
  const paths = [0, 3e-6].map((delaySeconds) => ({ delaySeconds, gainDb: -1e6 * delaySeconds }));
  const air = link.air([silence(500), ...link.frames(3, '256qam-3/4', 1500), silence(500)], 40, { paths });
  const { sequences, statistics } = link.receive([air]);
  expect(sequences).toEqual([0, 1, 2]);
  expect(statistics.snrDb).toBeGreaterThan(38);
});
