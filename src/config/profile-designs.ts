// The design files that a profile names, at `waveform.design` and at `waveform.subbands[i].design`.
import { isAbsolute, join } from 'node:path';
import type { TObject, TSchema } from '../support/bundled/typebox.js';
import { designKindOf } from '../waveforms/design-setting.js';
import { readDesignFile } from './design-file.js';

type Section = Record<string, unknown>;

/** Makes the paths relative to `folder`, so that they keep their meaning when another profile inherits them. */
export function anchorDesignPaths(waveform: Section, folder: string): Section {
  return replaceDesignPaths(waveform, undefined, (path) => (isAbsolute(path) ? path : join(folder, path)));
}

/** Puts each file's content in place of its path. Where no design is wanted, the path stays for the check to refuse. */
export function loadDesigns(waveform: Section, settings: TObject): Section {
  return replaceDesignPaths(waveform, settings, (path, schema) => {
    const kind = designKindOf(schema);
    return schema && kind !== undefined ? readDesignFile(path, kind, schema).design : path;
  });
}

function replaceDesignPaths(
  section: Section,
  schema: TSchema | undefined,
  replace: (path: string, schema: TSchema | undefined) => unknown,
): Section {
  const result = { ...section };
  if (typeof section.design === 'string' && section.design !== '') {
    result.design = replace(section.design, schema?.properties?.design);
  }
  if (Array.isArray(section.subbands)) {
    result.subbands = section.subbands.map((subband) =>
      typeof subband?.design === 'string'
        ? replaceDesignPaths(subband, schema?.properties?.subbands?.items, replace)
        : subband,
    );
  }
  return result;
}
