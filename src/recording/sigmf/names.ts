// The ways in which a SigMF recording can be named.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { readTypedFile } from '../../config/typed-file.js';
import { InputError } from '../../support/errors.js';
import { SigmfMetadata } from './metadata.js';

export const META_EXTENSION = '.sigmf-meta';
const DATA_EXTENSION = '.sigmf-data';
export const ARCHIVE_NAME = /\.sigmf$/i;
const PAIR_NAME = /\.sigmf-(meta|data)$/;
/** Where a shell's completion stops between the two files of a pair. */
const COMPLETED_STEM = /\.(sigmf-?)?$/;

export interface Pair {
  readonly metaPath: string;
  /** Unless the metadata names another. */
  readonly dataPath: string;
}

export interface ArchivePlace {
  readonly archivePath: string;
  /** Chooses among several. */
  readonly recording?: string;
}

export function hasSigmfExtension(path: string): boolean {
  return PAIR_NAME.test(path);
}

/** Whether a recording of this name is written as a pair or an archive. */
export function isSigmf(path: string): boolean {
  return hasSigmfExtension(path) || ARCHIVE_NAME.test(path);
}

export function pairOf(path: string): Pair {
  const stem = path.replace(PAIR_NAME, '');
  return { metaPath: stem + META_EXTENSION, dataPath: stem + DATA_EXTENSION };
}

/** The pair that `path` names: as either file, as their stem, or as a data file that metadata beside it claims. */
export function findPair(path: string): Pair | undefined {
  if (hasSigmfExtension(path)) return pairOf(path);
  if (isFile(path)) {
    const { dir, name } = parse(path);
    const pairs = [path, join(dir, name)].map(pairOf);
    return pairs.find(({ metaPath }) => claimedDataPath(metaPath) === join(path));
  }
  if (existsSync(path) && !statSync(path).isDirectory()) return undefined;
  const pairs = [path, path.replace(COMPLETED_STEM, '')].map(pairOf);
  return pairs.find(({ metaPath, dataPath }) => existsSync(metaPath) || existsSync(dataPath));
}

/** The archive that `path` names: as its file, as its stem, or as the folder of one of its recordings. */
export function findArchive(path: string): ArchivePlace | undefined {
  if (ARCHIVE_NAME.test(path)) return { archivePath: path };
  if (existsSync(path)) return undefined;
  if (isFile(`${path}.sigmf`)) return { archivePath: `${path}.sigmf` };
  const archivePath = dirname(path);
  return ARCHIVE_NAME.test(archivePath) && isFile(archivePath)
    ? { archivePath, recording: basename(path) }
    : undefined;
}

/** The non-conforming dataset that a meta file names, if there is such a file and it can be read. */
export function claimedDataPath(metaPath: string): string | undefined {
  try {
    const dataset = isFile(metaPath) && new SigmfMetadata(readTypedFile(metaPath), metaPath).dataset;
    return dataset ? join(dirname(metaPath), dataset) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
