import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { findCacheFolder } from '../src/native/cache.js';
import { packagePath } from '../src/support/paths.js';

export interface Peer {
  readonly name: string;
  /** Million samples per CPU second. It throws if the peer is not installed. */
  measure(benchmarkCase: string): number;
}

const OUR_SECONDS = 1.5;
const GNU_RADIO_BUFFER_BYTES = [1 << 19, 1 << 21, 1 << 23];

function outputOf(command: string, args: string[], env: NodeJS.ProcessEnv): string {
  return execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } });
}

function lastNumberPrinted(command: string, args: string[], env: NodeJS.ProcessEnv = {}): number {
  return Number(outputOf(command, args, env).trim().split('\n').at(-1));
}

/** One case of `waveloom bench`, in a process of its own, where no other case has shaped the compiled code. */
export function measureWaveloom(benchmarkCase: string, env: NodeJS.ProcessEnv = {}): number {
  const command = [packagePath('dist', 'cli', 'main.js'), 'bench', benchmarkCase];
  const output = outputOf(process.execPath, [...command, '--json', '--seconds', String(OUR_SECONDS)], env);
  return Object.values((JSON.parse(output) as Record<string, Record<string, number>>)[benchmarkCase])[0];
}

export const ourOfdmTransmitter: Peer = { name: 'our `ofdm-tx`', measure: () => measureWaveloom('ofdm-tx') };

const bestBufferBytes = new Map<string, number>();

/** At whichever buffer size suited it best when the case first ran. */
export const gnuRadio: Peer = {
  name: 'GNU Radio',
  measure(benchmarkCase) {
    const args = [packagePath('bench', 'peers', 'gnuradio_baseline.py'), benchmarkCase];
    const best = bestBufferBytes.get(benchmarkCase);
    const sizes = best ? [best] : GNU_RADIO_BUFFER_BYTES;
    const rates = sizes.map((bytes) =>
      // Debian installs GNU Radio for the system's Python alone.
      lastNumberPrinted('/usr/bin/python3', args, { GR_CONF_DEFAULT_BUFFER_SIZE: String(bytes) }),
    );
    bestBufferBytes.set(benchmarkCase, sizes[rates.indexOf(Math.max(...rates))]);
    return Math.max(...rates);
  },
};

export const ltfat: Peer = {
  name: 'ltfatpy',
  measure: () => lastNumberPrinted('/usr/bin/python3', [packagePath('bench', 'peers', 'ltfat_baseline.py')]),
};

export const liquidDsp: Peer = {
  name: 'liquid-dsp',
  measure(benchmarkCase) {
    const folder = findCacheFolder() ?? '.';
    const program = join(folder, 'liquid-baseline');
    const source = packagePath('bench', 'peers', 'liquid_baseline.c');
    mkdirSync(folder, { recursive: true });
    execFileSync('cc', ['-O2', source, '-o', program, '-lliquid', '-lm'], { stdio: 'pipe' });
    return lastNumberPrinted(program, [benchmarkCase]);
  },
};
