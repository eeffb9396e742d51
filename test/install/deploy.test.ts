import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, test } from 'vitest';
import { serveCommand } from '../../src/cli/commands/serve.js';
import { packagePath } from '../../src/support/paths.js';
import { scratchFolder } from '../helpers/cli.js';
import { embed } from '../helpers/daemon.js';

const textOf = (path: string) => readFileSync(packagePath(path), 'utf8');

function checkHealth(url: string) {
  const env = { WAVELOOM_HEALTH_URL: `${url}/healthz` };
  return new Promise((resolve) =>
    execFile(process.execPath, [packagePath('deploy', 'health-check.js')], { env }, (error, _, stderr) =>
      resolve([error?.code ?? 0, stderr]),
    ),
  );
}

test('the health check passes a daemon without its token, and fails an error or no answer', async () => {
  expect(await checkHealth((await embed({ server: { token: 'secret' } })).url)).toEqual([0, '']);
  const server = createServer((request, response) =>
    request.url === '/healthz' ? response.writeHead(503).end() : response.destroy(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const outcomes = await Promise.all([checkHealth(url), checkHealth(`${url}/silent`)]);
  server.close();
  expect(outcomes).toEqual([
    [1, expect.stringContaining('status 503')],
    [1, expect.stringContaining('hang up')],
  ]);
});

test.each([
  ['Dockerfile', () => JSON.parse(/^CMD (.*)/m.exec(textOf('Dockerfile'))![1])],
  ['unit', () => /^ExecStart=waveloom (.*)/m.exec(textOf('deploy/waveloom.service'))![1].split(' ')],
])('the %s runs serve with flags that it has', (_, commandLine) => {
  const [name, ...flags] = commandLine();
  expect([name, serveCommand().parseOptions(flags)]).toEqual(['serve', { operands: [], unknown: [] }]);
});

describe('scripts/system-packages', () => {
  /** On a make-believe system that has FFTW alone, and whose apt only tells what it was asked. */
  function run(groups: string[], aptStatus = 0) {
    const at = scratchFolder();
    mkdirSync(at('bin'));
    for (const name of ['bash', 'env', 'grep', 'id']) {
      symlinkSync(
        spawnSync('sh', ['-c', `command -v ${name}`])
          .stdout.toString()
          .trim(),
        at('bin', name),
      );
    }
    const standIns = {
      'dpkg-query': '[ "$4" = libfftw3-single3 ] && echo install ok installed',
      'apt-get': `echo "apt-get $*" >&2; exit ${aptStatus}`,
      sudo: 'exec "$@"',
    };
    for (const [name, body] of Object.entries(standIns)) {
      writeFileSync(at('bin', name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    }
    const options = { env: { PATH: at('bin') }, encoding: 'utf8' } as const;
    return spawnSync(packagePath('scripts', 'system-packages'), groups, options);
  }

  test('installs what is missing, each package once, without the recommended ones', () => {
    const { status, stderr } = run(['compiler', 'fftw', 'radios', 'test']);
    const packages = /install .*--no-install-recommends (.*)/.exec(stderr)![1].split(' ');
    expect(packages).toEqual([...new Set(packages)]);
    expect(packages).toEqual(
      expect.arrayContaining(['g++', 'iproute2', 'soapysdr0.8-module-hackrf', 'soapysdr0.8-module-uhd']),
    );
    expect(packages).not.toContain('libfftw3-single3');
    expect(status).toBe(0);
  });

  test('leaves apt alone if nothing is missing, and fails if apt does', () => {
    expect(run(['fftw'], 1)).toMatchObject({ status: 0, stderr: '' });
    expect(run(['radios'], 1).status).toBe(1);
    expect(run(['radio']).status).toBe(2);
  });
});
