// Runs the commands of the guide as they stand on its page.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/support/paths.js';
import { CLI, scratchFolder } from '../helpers/cli.js';
import { serve } from '../helpers/daemon.js';

const PAGE = readFileSync(packagePath('docs', 'guides', 'first-transmission.md'), 'utf8');

function scriptsUnder(heading: string) {
  const section = PAGE.split('\n## ').find((text) => text.startsWith(`${heading}\n`))!;
  return [...section.matchAll(/^```sh\n(.*?)^```/gms)].map(([, script]) => script);
}

test('the guide carries its file through a recording, a channel and the daemon', async () => {
  const path = scratchFolder();
  const run = async (script: string) => {
    const command = script.replaceAll('npx waveloom', `"${process.execPath}" "${CLI}"`);
    return (await promisify(execFile)('bash', ['-ec', command], { cwd: path(), timeout: 60_000 })).stdout;
  };
  const follow = (heading: string) => run(scriptsUnder(heading).join(''));

  expect(await follow('Through a recording')).toMatch(/^Packets +33 /m);
  expect(await follow('Look at it')).toMatch(/^Mean power +-(12\.0|11\.9)/m);
  const faded = await follow('Through a channel');
  expect(Number(/^Frequency offset +(\d+) Hz/m.exec(faded)?.[1])).toBeCloseTo(12e3, -2);
  expect(faded).toMatch(/^-1 +20\/20 .*^2 +0\/20 /ms);

  const [configure, start, send] = scriptsUnder('Through the daemon');
  await run(configure);
  const words = start.trim().replace('npx waveloom serve ', '').split(' ');
  const { url } = await serve(words.map((word) => (word.startsWith('--') ? word : path(word))));
  // This daemon has a port of its own, and the machine may have no curl.
  const [, route, type, file, wait] =
    /^curl -sSf \S+:7373(\S+).*'content-type: (.*)' --data-binary @(\S+)\n(.*)/s.exec(send)!;
  const request = { method: 'POST', headers: { 'content-type': type }, body: readFileSync(path(file)) };
  expect((await fetch(new URL(route, url), request)).status).toBe(204);
  await run(wait);
  for (const copy of ['copy.txt', 'faded.txt', 'data/live.txt']) {
    expect(readFileSync(path(copy)).equals(readFileSync(path('message.txt'))), copy).toBe(true);
  }
});
