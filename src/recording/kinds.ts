// What reading and writing both require of a recording's name and tuning.
import { wrongArgument } from '../support/arguments.js';
import { InputError, requireInRange } from '../support/errors.js';
import { settingName } from '../support/setting-names.js';

export const WAV_NAME = /\.(wav|wave|rf64|bw64)$/i;

/** The limit of SigMF's schema, for rates and frequencies alike. */
export const HIGHEST_HZ = 1e12;

/** Files that would give nonsense if they were taken for raw samples. */
const UNSUPPORTED_KINDS = [
  {
    name: /\.sigmf-collection$/i,
    problem: 'SigMF collections are not supported; name one of the recordings',
  },
  {
    name: /\.(gz|tgz|bz2|xz|zst|zip)$/i,
    problem: 'compressed files are not supported; use a pipe to compress or expand, with - as the recording',
  },
];

export function refuseUnsupportedKind(path: string): void {
  if (typeof path !== 'string') throw wrongArgument('the path of a recording', 'text', path);
  const unsupported = UNSUPPORTED_KINDS.find(({ name }) => name.test(path));
  if (unsupported) throw new InputError(`${path}: ${unsupported.problem}`);
}

export function checkTuning(name: string, sampleRateHz: number, frequencyHz: number | undefined): void {
  requireInRange(`the sample rate of ${name} (${settingName('sampleRateHz')})`, sampleRateHz, 1, HIGHEST_HZ);
  requireInRange(
    `the frequency of ${name} (${settingName('frequencyHz')})`,
    frequencyHz ?? 0,
    -HIGHEST_HZ,
    HIGHEST_HZ,
  );
}
