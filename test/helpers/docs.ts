import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { packagePath } from '../../src/support/paths.js';
import { scratchFolder } from './cli.js';

/** By their paths in the package. */
export const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export function readPage(page: string) {
  return readFileSync(packagePath(page), 'utf8');
}

export function codeBlocks(page: string) {
  return [...readPage(page).matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({
    language,
    code,
  }));
}

/** A scratch folder in which `waveloom` is installed, as a link. */
export function projectFolder() {
  const path = scratchFolder();
  mkdirSync(path('node_modules'));
  symlinkSync(packagePath(), path('node_modules', 'waveloom'));
  return path;
}
