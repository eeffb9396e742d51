import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { runnableInstructionSets } from '../../src/native/kernel-library.js';
import { packagePath } from '../../src/support/paths.js';
import { scratchFolder, waveloom, waveloomJson } from '../helpers/cli.js';

/** A copy of the package as it is when install scripts were skipped. */
function unbuiltPackage() {
  const at = scratchFolder();
  for (const part of ['package.json', 'config', 'dist', 'native-bindings']) {
    cpSync(packagePath(part), at(part), {
      recursive: true,
      filter: (path) => path !== packagePath('native-bindings', 'build'),
    });
  }
  symlinkSync(packagePath('node_modules'), at('node_modules'));
  const doctor = (env: Record<string, string> = {}) => {
    const options = {
      encoding: 'utf8',
      env: { ...process.env, WAVELOOM_CACHE_DIR: at('cache'), ...env },
    } as const;
    return JSON.parse(
      spawnSync(process.execPath, [at('dist/cli/main.js'), 'doctor', '--json'], options).stdout,
    );
  };
  return { at, doctor };
}

test('doctor finds the tuned path', () => {
  expect(waveloomJson(['doctor'])).toMatchObject({
    fft: 'fftw',
    kernels: runnableInstructionSets()[0],
    shortfalls: [],
  });
});

test('doctor tells a missing compiler from a missing place to build', () => {
  const { at, doctor } = unbuiltPackage();
  expect(doctor({ CXX: at('absent') })).toMatchObject({
    kernels: 'typescript',
    shortfalls: [
      { problem: expect.stringMatching(/could not be run/), remedy: expect.stringContaining('g++') },
    ],
  });
  // A file in the place of a folder makes it unwritable, even for root.
  rmSync(at('native-bindings/build'), { recursive: true });
  for (const name of ['native-bindings/build', 'cache']) writeFileSync(at(name), '');
  expect(doctor().shortfalls).toMatchObject([{ remedy: expect.stringContaining('WAVELOOM_CACHE_DIR') }]);
});

test.each([
  ['WAVELOOM_KERNELS', 'mmx'],
  ['WAVELOOM_FFTW', '/no/such/library.so'],
])('a wrong %s is refused by name', (name, value) => {
  const { status, stderr } = waveloom(['doctor'], { [name]: value });
  expect(stderr).toContain(`${name} is "${value}"`);
  expect(status).toBe(2);
});

test("FFTW's wisdom is kept, and a damaged file of it does no harm", () => {
  const at = scratchFolder();
  const simulate = () =>
    waveloomJson(['simulate', '--profile', 'ofdm-1.4mhz', '--snr', '9', '--packets', '1'], {
      WAVELOOM_CACHE_DIR: at(),
    });
  simulate();
  const wisdom = readdirSync(at()).filter((name) => name.startsWith('fftw-wisdom'));
  expect(wisdom).toHaveLength(1);
  writeFileSync(at(wisdom[0]), '(fftw-3 garbage');
  expect(simulate()[0].per).toBe(0);
});

test('workers may plan at once, and one that is terminated while planning blocks nobody', async () => {
  const planner = (sizes: string) =>
    new Worker(
      `import(${JSON.stringify(pathToFileURL(packagePath('dist/dsp/fft/index.js')))}).then(({ createFft }) => {
        for (const size of ${sizes}) {
          const values = new Float32Array(2 * size).fill(1);
          createFft(size, 'forward').run(values, values);
          require('node:worker_threads').parentPort.postMessage(values[0] / size);
        }
      })`,
      { eval: true, env: { ...process.env, WAVELOOM_CACHE_DIR: scratchFolder()() } },
    );
  const doomed = planner('Array.from({ length: 5000 }, (_, i) => 100 + i)');
  await once(doomed, 'message');
  await doomed.terminate();
  const results: number[] = [];
  const workers = [1, 2, 3, 4].map((n) => planner(`[16, 24, 36, 50].map((size) => size * ${n})`));
  await Promise.all(
    workers.map((worker) =>
      once(
        worker.on('message', (value) => results.push(value)),
        'exit',
      ),
    ),
  );
  expect(results).toEqual(new Array(16).fill(expect.closeTo(1, 5)));
});
