import { basename, extname } from 'node:path';
import { checkMask, SpectrumMask } from '../measure/mask.js';
import { Type } from '../support/bundled/typebox.js';
import { inContext } from '../support/errors.js';
import { Settings } from '../support/schema.js';
import { builtInNames, locate } from './built-ins.js';
import { readTypedFile } from './typed-file.js';
import { checkSettings, checkVersion } from './validate.js';

export interface NamedMask extends SpectrumMask {
  readonly name: string;
}

const MASK_VERSION = 1;

const MaskFile = Settings({
  version: Type.Integer(),
  description: Type.Optional(Type.String({ maxLength: 1000 })),
  ...SpectrumMask.properties,
});

export function builtInMaskNames(): string[] {
  return builtInNames('mask');
}

/** A built-in mask by its name, or else a file by its path. */
export function loadMask(nameOrPath: string, baseDirectory: string = '.'): NamedMask {
  const path = locate('mask', nameOrPath, baseDirectory);
  const content = readTypedFile(path);
  checkVersion(content, MASK_VERSION, path);
  const mask = checkSettings(MaskFile, content, path);
  inContext(path, () => checkMask(mask));
  return { ...mask, name: basename(path, extname(path)) };
}
