import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BLOCK_TYPES } from '../blocks/index.js';
import type { BlockType } from '../pipeline/block.js';
import { blockTypesIn } from '../pipeline/user-block.js';
import { InputError, messageOf } from '../support/errors.js';
import { packagePath } from '../support/paths.js';

/** The built-in block types, and those of the user's modules. Only a configuration may name such a module. */
export async function loadBlockTypes(paths: readonly string[], dataDirectory: string): Promise<BlockType[]> {
  const types = [...BLOCK_TYPES];
  for (const path of paths) {
    for (const type of await loadModule(path, dataDirectory)) {
      if (types.some(({ name }) => name === type.name)) {
        throw new InputError(`${path}: there is already a block type "${type.name}"`);
      }
      types.push(type);
    }
  }
  return types;
}

async function loadModule(path: string, dataDirectory: string): Promise<BlockType[]> {
  if (!existsSync(path)) throw new InputError(`the block module ${path} does not exist`);
  const realPath = realpathSync(path);
  // Each new worker imports it afresh, with the files around it. An upload must not be able to replace those.
  if ([realpathSync(dirname(path)), realPath].some((one) => liesIn(one, dataDirectory))) {
    throw new InputError(`the block module ${path} lies in the data directory, where the API can write`);
  }
  const url = pathToFileURL(realPath).href;
  const exported = await import(url).catch((error: unknown) => {
    const isUninstalled = messageOf(error).startsWith("Cannot find package 'waveloom'");
    const advice = isUninstalled ? `; in its folder, run: npm install ${packagePath()}` : '';
    throw new InputError(`the block module ${path} cannot be loaded: ${messageOf(error)}${advice}`);
  });
  const types = blockTypesIn(exported, url);
  if (types.length > 0) return types;
  throw new InputError(`the block module ${path} exports nothing that defineBlock made`);
}

function liesIn(realPath: string, folder: string): boolean {
  return existsSync(folder) && relative(realpathSync(folder), realPath).split(sep)[0] !== '..';
}
