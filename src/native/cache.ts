// Where builds of the kernels and FFTW's wisdom are kept. It holds only what can be made again.
import { accessSync, constants, lstatSync, mkdirSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';

const OTHERS_MAY_WRITE = 0o022;

/** The user's cache. A service's user often has no home to write in, and gets a private temporary folder. */
export function findCacheFolder(): string | undefined {
  return process.env.WAVELOOM_CACHE_DIR || homeCache() || temporaryCache();
}

export function makeWritable(folder: string, mode?: number): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function homeCache(): string | undefined {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'waveloom');
    return makeWritable(folder) ? folder : undefined;
  } catch {
    // The system knows of no home for this user.
    return undefined;
  }
}

function temporaryCache(): string | undefined {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `waveloom-cache-${user}`);
  if (!makeWritable(folder, 0o700)) return undefined;
  // Code is loaded from it, so a folder or link that someone else has put there must not be used.
  const status = lstatSync(folder);
  const isPrivate = status.isDirectory() && status.uid === user && (status.mode & OTHERS_MAY_WRITE) === 0;
  return isPrivate ? folder : undefined;
}
