// The package as a user gets it: packed by npm, and installed outside the checkout.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../src/support/paths.js';

const NOBODY = { uid: 65534, gid: 65534 };

/** Root ignores the modes of files, so it runs the daemon as another user. */
export const USER = process.getuid?.() === 0 ? NOBODY : {};
export const USER_CAN_RUN_NODE = spawnSync(process.execPath, ['--version'], USER).status === 0;

export class Installation {
  /** The paths in the tarball. */
  readonly files: string[];
  private readonly folder = mkdtempSync(join(tmpdir(), 'waveloom-'));

  /** Installs with `--ignore-scripts`. */
  constructor() {
    chmodSync(this.folder, 0o755);
    mkdirSync(this.path('project'));
    writeFileSync(this.path('project', 'package.json'), '{ "type": "module" }');
    // Other tests run from dist, so it must not be built anew. npm 10 runs "prepare" in spite of --ignore-scripts.
    const [{ filename, files }] = JSON.parse(
      this.npm(['pack', packagePath(), '--json', '--ignore-scripts', '--script-shell=true']),
    );
    this.files = files.map(({ path }: { path: string }) => path);
    this.copyDependencies();
    this.npm(['install', '--ignore-scripts', `./${filename}`]);
  }

  path(...parts: string[]) {
    return join(this.folder, ...parts);
  }

  installed(...parts: string[]) {
    return this.path('project', 'node_modules', 'waveloom', ...parts);
  }

  npm(args: string[], env: Record<string, string> = {}) {
    // `npm test` hands down its own settings, and among them the checkout as the project.
    const inherited = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
    return execFileSync('npm', [...args, '--offline', '--no-audit', `--cache=${this.path('npm-cache')}`], {
      cwd: this.path('project'),
      env: { ...Object.fromEntries(inherited), ...env },
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  setWritable(isWritable: boolean) {
    execFileSync('chmod', ['-R', isWritable ? 'u+w' : 'a-w,a+rX', this.installed()]);
  }

  /** The demo, from a read-only install, for a user with no home and no environment but `env`. */
  async serve(env: Record<string, string | undefined>) {
    this.setWritable(false);
    const own = mkdtempSync(this.path('user-'));
    chmodSync(own, 0o777);
    const program = this.path('project', 'node_modules', '.bin', 'waveloom');
    const child = spawn(
      process.execPath,
      [program, 'serve', '--port', '0', '--data-dir', join(own, 'data')],
      {
        ...USER,
        cwd: own,
        env: { HOME: '/nonexistent', TMPDIR: own, ...env },
      },
    );
    const ended = once(child, 'close');
    const stop = async () => {
      child.kill();
      return (await ended)[0];
    };
    onTestFinished(async () => void (await stop()));
    const lines: string[] = [];
    const url = await new Promise<string>((resolve, reject) => {
      createInterface(child.stderr).on('line', (line) => {
        lines.push(line);
        if (line.includes('"url":')) resolve(JSON.parse(line).url);
      });
      child.on('close', () => reject(new Error(`the daemon ended: ${lines.join('\n')}`)));
    });
    return { url, log: lines.join('\n'), temporaryFolder: own, stop };
  }

  remove() {
    this.setWritable(true);
    rmSync(this.folder, { recursive: true });
  }

  /** Tests stay off the network, so npm finds the production dependencies, and no others, in place. */
  private copyDependencies() {
    const { packages } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8'));
    // Without the links to its commands, npm would fetch a package again.
    for (const [path, { dev }] of Object.entries<{ dev?: boolean }>({
      ...packages,
      'node_modules/.bin': {},
    })) {
      const isOutermost = path.lastIndexOf('node_modules/') === 0;
      if (isOutermost && !dev && existsSync(packagePath(path))) {
        cpSync(packagePath(path), this.path('project', path), { recursive: true, verbatimSymlinks: true });
      }
    }
  }
}
