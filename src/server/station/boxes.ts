// From the API's words for a box of a recording to the library's.
import { sep } from 'node:path';
import type { Box } from '../../recording/box.js';
import { openRecording, type RecordingReader } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import { withFileBounds, type FileBounds } from '../../support/file-bounds.js';
import { withSettingNames } from '../../support/setting-names.js';
import type { BoxRequest } from '../box-resources.js';

const BOX_KEYS = { band: 'lowHz, highHz', time: 'startSeconds, endSeconds' };

/** Opens a recording within `bounds` while `use` runs. Errors name the API's keys, and files as the API does. */
export function withBox<T>(
  path: string,
  request: BoxRequest,
  bounds: FileBounds,
  use: (reader: RecordingReader, box: Required<Box>) => T,
): T {
  const { format, sampleRateHz, frequencyHz } = request;
  const openAndUse = (): T => {
    const reader = openRecording(path, { format, sampleRateHz, frequencyHz });
    try {
      const edgeHz = reader.sampleRateHz / 2;
      const { startSeconds = 0, endSeconds = Infinity, lowHz = -edgeHz, highHz = edgeHz } = request;
      return use(reader, { time: { startSeconds, endSeconds }, band: { lowerHz: lowHz, upperHz: highHz } });
    } finally {
      reader.close();
    }
  };
  try {
    return withFileBounds(bounds, () => withSettingNames(BOX_KEYS, openAndUse));
  } catch (error) {
    if (error instanceof InputError) error.message = error.message.replaceAll(bounds.folder + sep, '');
    throw error;
  }
}
