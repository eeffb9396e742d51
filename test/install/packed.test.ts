import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ensureBuilt } from '../../src/native/build.js';
import { runnableInstructionSets } from '../../src/native/kernel-library.js';
import { allTargets } from '../../src/native/targets.js';
import { packagePath } from '../../src/support/paths.js';
import { Installation, USER_CAN_RUN_NODE } from './installation.js';

const PATIENTLY = { timeout: 60_000, interval: 100 };
const NO_PROGRAMS = '/nonexistent';
const manifest = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => posix.join('waveloom', path));

let installation: Installation;
beforeAll(() => void (installation = new Installation()));
afterAll(() => installation?.remove());

test('the tarball holds no source, test, build or path of this machine', () => {
  const { files } = installation;
  expect([...new Set(files.map((path) => path.split('/')[0]))].sort().join(' ')).toBe(
    'LICENSE README.md config deploy dist docs native-bindings package.json',
  );
  expect(files.filter((path) => /\.(so|node|map|tsbuildinfo)$|(?<!\.d)\.tsx?$/.test(path))).toEqual([]);
  const namesCheckout = (path: string) =>
    readFileSync(installation.installed(path)).includes(packagePath('src/'));
  expect(files.filter(namesCheckout)).toEqual([]);
});

test('bundled code comes with its licences', () => {
  const notices = readFileSync(installation.installed('dist', 'THIRD-PARTY-LICENSES.txt'), 'utf8');
  for (const name of ['@preact/signals', '@sinclair/typebox', 'preact', 'uplot', 'yaml']) {
    expect(notices).toMatch(new RegExp(`=== ${name} [^=]+===[^=]+Copyright`));
  }
});

test('every entry point loads, and a strict TypeScript program type-checks against them', () => {
  const project = (...parts: string[]) => installation.path('project', ...parts);
  const imports = entryPoints.map((name, index) => `import * as entry${index} from '${name}';`).join('\n');
  const counts = entryPoints.map((_, index) => `Object.keys(entry${index}).length`).join(', ');
  const program = `${imports}\nconsole.log(Math.min(${counts}));\n`;
  writeFileSync(project('program.js'), program);
  expect(Number(execFileSync(process.execPath, [project('program.js')]))).toBeGreaterThan(0);

  const mistake = "// @ts-expect-error\nentry0.openRecording('a.cf32').sampleRateHz.toUpperCase();\n";
  writeFileSync(project('program.ts'), program + mistake);
  // A user has Node's types, but none of the others that the checkout has.
  mkdirSync(project('types'));
  symlinkSync(packagePath('node_modules', '@types', 'node'), project('types', 'node'));
  const flags = '--noEmit --strict --skipDefaultLibCheck --module nodenext --lib es2023 --typeRoots types';
  const compiler = packagePath('node_modules', 'typescript', 'bin', 'tsc');
  const { status, stdout } = spawnSync(process.execPath, [compiler, ...flags.split(' '), 'program.ts'], {
    cwd: project(),
    encoding: 'utf8',
  });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

describe.skipIf(!USER_CAN_RUN_NODE)('the demo, read-only (which needs a Node that any user can run)', () => {
  async function expectDemo(env: Record<string, string | undefined>, path: string) {
    const daemon = await installation.serve(env);
    const get = async (route: string) => {
      const response = await fetch(new URL(route, daemon.url));
      expect(response.status, route).toBe(200);
      return response.text();
    };
    expect(daemon.log).toContain(path);
    const assets = [...(await get('/')).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, route]) => route);
    expect(assets.join()).toContain('main.js');
    await Promise.all([...assets, '/docs/'].map(get));
    const receiving = async () =>
      (await get('/metrics')).match(/^waveloom_link_receiver_packets_total\{.*\} [1-9]/gm)?.length;
    await expect.poll(receiving, PATIENTLY).toBe(4);
    expect(await daemon.stop()).toBe(0);
    return daemon;
  }
  const tuned = () => `FFT: fftw. Kernels: ${runnableInstructionSets()[0]}.`;

  test('runs on the portable path with no compiler or FFTW, and says how to get them', async () => {
    const portable = 'FFT: fft.js. Kernels: typescript.';
    const { log } = await expectDemo({ PATH: NO_PROGRAMS, WAVELOOM_FFTW: 'off' }, portable);
    expect(log).toMatch(/compiler .* could not be run.*apt install g\+\+/);
  });

  test('builds its kernels at first use if the install ran no scripts', async () => {
    const { temporaryFolder } = await expectDemo({ PATH: process.env.PATH, CXX: process.env.CXX }, tuned());
    const built = readdirSync(temporaryFolder, { recursive: true }).join();
    expect(built).toMatch(/waveloom-cache-\d+\/native\/kernels-/);
  });

  test("needs no compiler once the install's script has run", async () => {
    // Compiling everything again takes a minute. A build is named by a hash of its sources, so the checkout's
    // will be asked for only if the tarball holds the very same.
    const builds = allTargets().map(ensureBuilt);
    const compiler = installation.path('compiler');
    const lookUp = builds.map((path) => `*/${basename(path)}.*) cp '${path}' "$out";;`).join('\n');
    const script = `#!/bin/sh\nfor out; do :; done\ncase "$out" in\n${lookUp}\n*) exit 1;;\nesac\n`;
    writeFileSync(compiler, script, { mode: 0o755 });
    installation.setWritable(true);
    installation.npm(['rebuild', 'waveloom'], { CXX: compiler });
    expect(readdirSync(installation.installed(join('native-bindings', 'build'))).sort()).toEqual(
      builds.map((path) => basename(path)).sort(),
    );
    await expectDemo({ PATH: NO_PROGRAMS }, tuned());
  });
});
