// The part of the recordings' reader and writer that is promised.
import * as recordings from '../recording/index.js';

export type RecordingHints = Pick<
  recordings.RecordingHints,
  'format' | 'sampleRateHz' | 'frequencyHz' | 'channel'
>;
export type RecordingSettings = Pick<
  recordings.RecordingSettings,
  'sampleRateHz' | 'frequencyHz' | 'format' | 'fields' | 'force'
>;

export type RecordingReader = Pick<
  recordings.RecordingReader,
  | 'format'
  | 'sampleRateHz'
  | 'frequencyHz'
  | 'sampleCount'
  | 'channelCount'
  | 'captures'
  | 'annotations'
  | 'fields'
  | 'warnings'
  | 'read'
  | 'skip'
  | 'close'
>;

export type RecordingWriter = Pick<
  recordings.RecordingWriter,
  'sampleCount' | 'clippedCount' | 'write' | 'addCapture' | 'addAnnotation' | 'close'
>;

/** Opens raw samples, WAV or SigMF. The hints win over what the file says. */
export const openRecording: (path: string, hints?: RecordingHints) => RecordingReader =
  recordings.openRecording;

/** Starts a recording of the kind that its extension names. */
export const createRecording: (path: string, settings: RecordingSettings) => RecordingWriter =
  recordings.createRecording;
