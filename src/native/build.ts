import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { devNull } from 'node:os';
import { dirname, join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { packagePath } from '../support/paths.js';
import { findCacheFolder, makeWritable } from './cache.js';

/** One shared library, made from every C++ file in a folder of `native-bindings`. */
export interface NativeTarget {
  readonly name: string;
  readonly folder: string;
  readonly flags: readonly string[];
}

export const NOWHERE_TO_BUILD = 'a build can be written neither in the package nor in the cache';

const COMMON_FLAGS = ['-std=c++17', '-O3', '-shared', '-fPIC', '-fvisibility=hidden', '-fno-math-errno'];
const COMPILER_TIMEOUT_MS = 300_000;

/**
 * The path of a target's library, which is compiled first if no earlier build matches the sources.
 * It goes into the package or, where that is read-only, into the user's cache.
 */
export function ensureBuilt(target: NativeTarget): string {
  const sourceFolder = packagePath('native-bindings', target.folder);
  const sources = readdirSync(sourceFolder)
    .filter((name) => /\.(cpp|h)$/.test(name))
    .sort()
    .map((name) => join(sourceFolder, name));
  const flags = [...COMMON_FLAGS, ...target.flags];
  const path = placeOf(`${target.name}-${fingerprint(sources, flags)}.so`);
  if (existsSync(path)) return path;
  // As one unit, since reading the SIMD headers takes most of the time. Private names must therefore differ.
  const unit = sources.filter((source) => source.endsWith('.cpp')).flatMap((source) => ['-include', source]);
  compile([...unit, '-x', 'c++', devNull, '-x', 'none', ...flags], path);
  return path;
}

/** Where a library is, or can be put. The package comes first, since every user of the machine can read it. */
function placeOf(fileName: string): string {
  const inPackage = packagePath('native-bindings', 'build', fileName);
  if (existsSync(inPackage) || makeWritable(dirname(inPackage))) return inPackage;
  const cache = findCacheFolder();
  const inCache = cache && join(cache, 'native', fileName);
  if (inCache && (existsSync(inCache) || makeWritable(dirname(inCache)))) return inCache;
  throw new Error(`${NOWHERE_TO_BUILD}${cache ? ` (${cache})` : ''}`);
}

function fingerprint(sources: readonly string[], flags: readonly string[]): string {
  const hash = createHash('sha256').update([process.platform, process.arch, ...flags].join(' '));
  for (const path of sources) hash.update(readFileSync(path));
  return hash.digest('hex').slice(0, 16);
}

function compile(compilerArguments: readonly string[], outputPath: string): void {
  const compiler = process.env.CXX || 'c++';
  // Several processes may build at once: each writes its own file, and the rename is atomic.
  const partialPath = `${outputPath}.${process.pid}-${threadId}`;
  const result = spawnSync(compiler, [...compilerArguments, '-o', partialPath], {
    encoding: 'utf8',
    timeout: COMPILER_TIMEOUT_MS,
  });
  if (result.status === 0) return renameSync(partialPath, outputPath);
  rmSync(partialPath, { force: true });
  if (result.error)
    throw new Error(`the C++ compiler "${compiler}" could not be run`, { cause: result.error });
  const lines = (result.stderr.trim() || `it ended with ${result.signal ?? `status ${result.status}`}`).split(
    '\n',
  );
  throw new Error(`"${compiler}" failed: ${lines.find((line) => line.includes('error')) ?? lines[0]}`);
}
