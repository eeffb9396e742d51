import { isatty } from 'node:tty';
import { checkSettings } from '../config/validate.js';
import { Type } from '../support/bundled/typebox.js';
import { InputError, requireInRange, requireInteger } from '../support/errors.js';
import { requireInBounds } from '../support/file-bounds.js';
import { InputFile, isStandardInput } from '../support/files.js';
import { formatFrequency } from '../support/frequency.js';
import { Hertz, Settings } from '../support/schema.js';
import { settingName } from '../support/setting-names.js';
import { ByteSource, WHOLE_FILE } from './byte-source.js';
import type { Capture, OpenedContainer, Opening } from './container.js';
import { readFileName } from './file-names.js';
import { formatOfExtension, parseSampleFormat, SAMPLE_FORMATS, type SampleFormat } from './formats.js';
import { checkTuning, HIGHEST_HZ, refuseUnsupportedKind, WAV_NAME } from './kinds.js';
import { RecordingReader } from './reader.js';
import { openArchive } from './sigmf/archive.js';
import { claimedDataPath, findArchive, findPair } from './sigmf/names.js';
import { openPair } from './sigmf/pair.js';
import { BLOCK_BYTES, startsAsTar } from './sigmf/tar.js';
import { startsAsWav } from './wav/chunks.js';
import { openWav } from './wav/open.js';

export const MAX_CHANNELS = 256;

/** What the user says of a recording. All but the fallbacks win over the file's own metadata and its name. */
export interface RecordingHints {
  readonly format?: SampleFormat;
  readonly sampleRateHz?: number;
  /** Used only if nothing else gives the format. */
  readonly fallbackFormat?: SampleFormat;
  /** Used only if nothing else gives the rate. */
  readonly fallbackRateHz?: number;
  /** At the start. Any retunes keep their distance from it. */
  readonly frequencyHz?: number;
  /** Of several, from 0. */
  readonly channel?: number;
}

/** Ranges are checked once it is known which values count. */
const Hints = Type.Partial(
  Settings({
    format: Type.String(),
    sampleRateHz: Hertz(),
    fallbackFormat: Type.String(),
    fallbackRateHz: Hertz(),
    frequencyHz: Hertz(),
    channel: Type.Number(),
  }),
);

/** Opens raw samples, WAV or SigMF, from a file or a stream. `-` is standard input. */
export function openRecording(path: string, given: RecordingHints = {}): RecordingReader {
  refuseUnsupportedKind(path);
  const hints = checkHints(given);
  const warnings = new Set<string>();
  const opened = openContainer(path, { ...hints, warnings });
  try {
    const { annotations = [], fields = {} } = opened;
    const tuning = resolveTuning(path, opened, hints, warnings);
    const channel = chooseChannel(opened, hints.channel, warnings);
    return new RecordingReader({ ...opened, ...tuning, annotations, fields, channel }, warnings);
  } catch (error) {
    opened.source.close();
    throw error;
  }
}

/** The files that opening `path` would read. */
export function filesToRead(path: string): string[] {
  const pair = findPair(path);
  if (pair) return [pair.metaPath, claimedDataPath(pair.metaPath) ?? pair.dataPath];
  return [findArchive(path)?.archivePath ?? path];
}

function checkHints(given: RecordingHints): RecordingHints {
  const { format, fallbackFormat, ...numbers } = checkSettings(Hints, given, 'the hints of a recording');
  return {
    ...numbers,
    format: format === undefined ? undefined : parseSampleFormat(format),
    fallbackFormat: fallbackFormat === undefined ? undefined : parseSampleFormat(fallbackFormat),
  };
}

function openContainer(path: string, opening: Opening): OpenedContainer {
  // Before the search for its files, which would tell what exists.
  requireInBounds(path, 'read');
  const isPiped = isStandardInput(path);
  if (isPiped && isatty(0)) throw new InputError('standard input is a terminal; pipe the samples in');
  const pair = !isPiped && findPair(path);
  if (pair) return openPair(pair, opening);
  const place = isPiped ? undefined : findArchive(path);
  const file = new InputFile(place?.archivePath ?? path);
  try {
    const head = file.peek(BLOCK_BYTES);
    if (place || startsAsTar(head)) return openArchive(file, place?.recording, opening);
    return startsAsWav(head) ? openWav(file, opening) : openRaw(file, path, opening);
  } catch (error) {
    file.close();
    throw error;
  }
}

function openRaw(file: InputFile, path: string, opening: Opening): OpenedContainer {
  const format =
    opening.format ??
    formatOfExtension(path) ??
    readFileName(path).format ??
    (WAV_NAME.test(path) ? undefined : opening.fallbackFormat);
  if (format) return { format, channelCount: 1, source: new ByteSource(file, () => [WHOLE_FILE]) };
  const problem = WAV_NAME.test(path)
    ? `${file.name} does not start as a WAV file does; if it holds raw samples,`
    : `the sample format of ${file.name} is not known:`;
  throw new InputError(`${problem} give ${settingName('format')} (${SAMPLE_FORMATS.join(', ')})`);
}

function resolveTuning(
  path: string,
  opened: OpenedContainer,
  hints: RecordingHints,
  warnings: Set<string>,
): { sampleRateHz: number; frequencyHz: number | undefined; captures: Capture[] } {
  const { name } = opened.source;
  const stored = opened.captures?.length ? opened.captures : [{ startSample: 0 }];
  const storedHz = stored.find((capture) => capture.frequencyHz !== undefined)?.frequencyHz;
  const named = readFileName(path);
  const fromName = (
    valueHz: number | undefined,
    what: string,
    setting: string,
    unit: string,
  ): number | undefined => {
    if (valueHz === undefined) return undefined;
    warnings.add(
      `took the ${what}, ${formatFrequency(valueHz, unit)}, from the name of ${name}; ${setting} overrides it`,
    );
    return valueHz;
  };
  const sampleRateHz =
    hints.sampleRateHz ??
    opened.sampleRateHz ??
    fromName(named.sampleRateHz, 'sample rate', settingName('sampleRateHz'), 'S/s') ??
    hints.fallbackRateHz;
  if (sampleRateHz === undefined) {
    throw new InputError(
      [`the sample rate of ${name} is not known: give ${settingName('sampleRateHz')}`, ...warnings].join(
        '; ',
      ),
    );
  }
  const frequencyHz =
    hints.frequencyHz ??
    storedHz ??
    fromName(named.frequencyHz, 'frequency', settingName('frequencyHz'), 'Hz');
  checkTuning(name, sampleRateHz, frequencyHz);

  // A capture that gives no frequency is taken to keep the last.
  let currentHz = frequencyHz;
  const correctionHz = (frequencyHz ?? 0) - (storedHz ?? 0);
  const captures = stored.map((capture) => {
    if (capture.frequencyHz !== undefined) {
      currentHz = capture.frequencyHz === storedHz ? frequencyHz : capture.frequencyHz + correctionHz;
      requireInRange(`each frequency of ${name}`, currentHz ?? 0, -HIGHEST_HZ, HIGHEST_HZ);
    }
    return { ...capture, frequencyHz: currentHz };
  });
  if (captures.some((capture) => capture.frequencyHz !== frequencyHz)) {
    warnings.add(
      `${name} changes frequency between captures, starting at ${formatFrequency(frequencyHz ?? 0)}`,
    );
  }
  return { sampleRateHz, frequencyHz, captures };
}

function chooseChannel(
  { source, channelCount }: OpenedContainer,
  channel: number | undefined,
  warnings: Set<string>,
): number {
  requireInteger(`the number of channels in ${source.name}`, channelCount, 1, MAX_CHANNELS);
  requireInteger(
    `the channel of ${source.name} (${settingName('channel')})`,
    channel ?? 0,
    0,
    channelCount - 1,
  );
  if (channel === undefined && channelCount > 1) {
    warnings.add(
      `${source.name} has ${channelCount} channels, and channel 0 is read; ${settingName('otherChannel')} takes out another`,
    );
  }
  return channel ?? 0;
}
