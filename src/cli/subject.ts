import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openRecording, type RecordingReader } from '../recording/index.js';
import { InputError } from '../support/errors.js';
import { capture, type CaptureOptions } from './radio/capture.js';
import { usesRadio } from './radio/options.js';
import type { RadioReport } from './radio/report.js';
import { recordingHints, titleOf } from './recording-options.js';

/** The signal that a command looks at. */
export interface Subject {
  readonly title: string;
  readonly reader: RecordingReader;
  readonly radio?: RadioReport;
}

/** Opens the recording, or takes `radioSeconds` from the radio unless the flags give a length. */
export async function openSubject(
  path: string | undefined,
  options: Partial<CaptureOptions>,
  radioSeconds: number,
): Promise<Subject> {
  if (path === undefined && usesRadio(options)) return listen(options, radioSeconds);
  if (path === undefined || options.radio) throw new InputError('give either a recording or --radio');
  const reader = openRecording(path, recordingHints({ channel: 0, ...options }));
  return { title: titleOf(path), reader };
}

/** Records first and measures afterwards, so that the measurement need not keep up with the radio. */
async function listen(options: CaptureOptions, radioSeconds: number): Promise<Subject> {
  const { samples, duration = samples ? undefined : radioSeconds } = options;
  const folder = mkdtempSync(join(tmpdir(), 'waveloom-'));
  try {
    const path = join(folder, 'capture.sigmf-meta');
    const { radio } = await capture(path, { ...options, duration });
    return { title: radio.hardware ?? radio.driver, reader: openRecording(path), radio };
  } finally {
    // An open file can still be read once its name is gone.
    rmSync(folder, { recursive: true });
  }
}
