import { existsSync, readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError } from '../support/errors.js';
import { quote, suggestName } from '../support/names.js';
import { packagePath } from '../support/paths.js';

type Kind = 'profile' | 'mask';

/** The files of one kind that come with the package. */
export function builtInNames(kind: Kind): string[] {
  const names = readdirSync(folderOf(kind)).map((file) => basename(file, '.yaml'));
  return names.sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** The path of a built-in file by its name, or else of the user's own. */
export function locate(kind: Kind, nameOrPath: string, baseDirectory: string = '.'): string {
  const names = builtInNames(kind);
  if (names.includes(nameOrPath)) return join(folderOf(kind), `${nameOrPath}.yaml`);
  const path = baseDirectory === '.' ? nameOrPath : resolve(baseDirectory, nameOrPath);
  if (existsSync(path) || /\.(ya?ml|json)$|\//i.test(nameOrPath)) return path;
  throw new InputError(
    `there is no ${kind} ${quote(nameOrPath)}${suggestName(nameOrPath, names)}; ` +
      `give a YAML file or one of ${names.join(', ')}`,
  );
}

function folderOf(kind: Kind): string {
  return packagePath('config', `${kind}s`);
}
