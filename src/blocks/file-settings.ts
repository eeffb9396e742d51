// What the blocks that use files have in common.
import { PathSetting } from '../pipeline/marks.js';
import { Type } from '../support/bundled/typebox.js';

export const FilePath = PathSetting('recording', {
  description: 'The file, relative to the base directory',
});

export const Overwrite = Type.Boolean({ default: false, description: 'Replace the file if it exists' });
