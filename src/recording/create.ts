import { isatty } from 'node:tty';
import { checkSettings } from '../config/validate.js';
import { Type } from '../support/bundled/typebox.js';
import { InputError } from '../support/errors.js';
import { isStandardOutput, OutputFile, type OutputOptions } from '../support/files.js';
import { Hertz, Settings } from '../support/schema.js';
import { settingName } from '../support/setting-names.js';
import type { ByteSink, Description, Fields } from './container.js';
import {
  formatOfExtension,
  isWrittenFormat,
  parseSampleFormat,
  SAMPLE_FORMATS,
  type SampleFormat,
} from './formats.js';
import { checkTuning, refuseUnsupportedKind, WAV_NAME } from './kinds.js';
import { ArchiveSink } from './sigmf/archive.js';
import { checkFields } from './sigmf/metadata.js';
import { ARCHIVE_NAME, hasSigmfExtension, isSigmf, pairOf } from './sigmf/names.js';
import { PairSink } from './sigmf/pair.js';
import { checkWavDescription, WavSink } from './wav/sink.js';
import { RecordingWriter } from './writer.js';

export interface RecordingSettings extends OutputOptions {
  readonly sampleRateHz: number;
  readonly frequencyHz?: number;
  /** Needed for a raw file whose name does not tell. SigMF, WAV and standard output are cf32 without it. */
  readonly format?: SampleFormat;
  /** For the global object of SigMF. */
  readonly fields?: Fields;
}

const RecordingSettings = Settings({
  sampleRateHz: Hertz(),
  frequencyHz: Type.Optional(Hertz()),
  format: Type.Optional(Type.String()),
  fields: Type.Optional(Type.Unknown()),
  force: Type.Optional(Type.Boolean()),
});

/** Starts a recording of the kind that its extension names. Open any input first, so that it is protected. */
export function createRecording(path: string, settings: RecordingSettings): RecordingWriter {
  const description = checkRecordingSettings(path, settings);
  return new RecordingWriter(description.format, createSink(path, description, settings));
}

/** Refuses what `createRecording` would, short of looking at the disk. */
export function checkRecordingSettings(path: string, settings: RecordingSettings): Description {
  refuseUnsupportedKind(path);
  const { sampleRateHz, frequencyHz, format: asked } = checkSettings(RecordingSettings, settings ?? {}, path);
  checkTuning(path, sampleRateHz, frequencyHz);
  checkFields('global', settings.fields);
  if (isStandardOutput(path) && isatty(1)) {
    throw new InputError('standard output is a terminal; pipe the samples to a program or a file');
  }
  const format = chooseFormat(path, asked === undefined ? undefined : parseSampleFormat(asked));
  if (!isWrittenFormat(format)) {
    throw new InputError(`${path}: ${format} can only be read; write one of ${SAMPLE_FORMATS.join(', ')}`);
  }
  const description = { format, sampleRateHz, frequencyHz, fields: settings.fields };
  if (WAV_NAME.test(path)) checkWavDescription(path, description);
  return description;
}

/** The files that creating `path` would write. Each of them names the recording. */
export function filesToWrite(path: string): string[] {
  return hasSigmfExtension(path) ? Object.values(pairOf(path)) : [path];
}

/** The format in which `path` would hold samples of `format` exactly and in little room, if its name leaves a choice. */
export function exactFormatFor(path: string, format: SampleFormat): SampleFormat | undefined {
  if (!hasHeader(path) || !isWrittenFormat(format)) return undefined;
  return format === 'cs8' && WAV_NAME.test(path) ? 'cs16' : format;
}

/** Whether the file will say what its samples are, as raw ones do not. */
function hasHeader(path: string): boolean {
  return isSigmf(path) || WAV_NAME.test(path);
}

function chooseFormat(path: string, asked: SampleFormat | undefined): SampleFormat {
  const named = formatOfExtension(path);
  if (named && asked && named !== asked) {
    throw new InputError(`${path} would hold ${asked} but be read as ${named}: end its name with .${asked}`);
  }
  const format = asked ?? named ?? (hasHeader(path) || isStandardOutput(path) ? 'cf32' : undefined);
  if (format) return format;
  const extensions = [...SAMPLE_FORMATS, 'sigmf-meta', 'sigmf', 'wav'].map((name) => `.${name}`).join(', ');
  throw new InputError(
    `the format of ${path} is not known: set ${settingName('format')}, or end its name with one of ${extensions}`,
  );
}

function createSink(path: string, description: Description, options: OutputOptions): ByteSink {
  if (hasSigmfExtension(path)) return new PairSink(path, description, options);
  if (ARCHIVE_NAME.test(path)) return new ArchiveSink(path, description, options);
  return WAV_NAME.test(path) ? new WavSink(path, description, options) : new OutputFile(path, options);
}
