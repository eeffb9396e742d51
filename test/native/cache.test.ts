import { chmodSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { findCacheFolder } from '../../src/native/cache.js';
import { scratchFolder } from '../helpers/cli.js';

afterEach(() => void vi.unstubAllEnvs());

/** A user whose cache cannot be made, even if that user is root. Gives the place of the temporary one. */
function homeless() {
  const at = scratchFolder();
  writeFileSync(at('file'), '');
  vi.stubEnv('WAVELOOM_CACHE_DIR', '');
  vi.stubEnv('XDG_CACHE_HOME', at('file'));
  vi.stubEnv('TMPDIR', at());
  return { at, temporary: at(`waveloom-cache-${process.getuid!()}`) };
}

test('the cache is the one that is named, or else in the home, or else temporary and private', () => {
  const { at, temporary } = homeless();
  expect(findCacheFolder()).toBe(temporary);
  expect(statSync(temporary).mode & 0o777).toBe(0o700);
  vi.stubEnv('XDG_CACHE_HOME', at('home'));
  expect(findCacheFolder()).toBe(at('home', 'waveloom'));
  vi.stubEnv('WAVELOOM_CACHE_DIR', at('named'));
  expect(findCacheFolder()).toBe(at('named'));
});

test('a temporary cache that others can write in is not used', () => {
  const { temporary } = homeless();
  mkdirSync(temporary);
  chmodSync(temporary, 0o777);
  expect(findCacheFolder()).toBeUndefined();
});

test('nor is a link in its place', () => {
  const { at, temporary } = homeless();
  mkdirSync(at('elsewhere'), 0o700);
  symlinkSync(at('elsewhere'), temporary);
  expect(findCacheFolder()).toBeUndefined();
});
