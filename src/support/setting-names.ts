// Advice in a message names a setting as its reader would write it: as a key, or on the command line as a flag.

const KEYS = {
  format: 'format',
  outFormat: 'format',
  sampleRateHz: 'sampleRateHz',
  frequencyHz: 'frequencyHz',
  channel: 'channel',
  /** The way to read another channel, where not every command has one. */
  otherChannel: 'the setting "channel"',
  force: '"force: true"',
  band: 'band',
  time: 'time',
  decimate: 'decimate',
  windowSamples: 'windowSamples',
};

export type SettingNames = Partial<typeof KEYS>;

export const FLAG_NAMES: typeof KEYS = {
  format: '--format',
  outFormat: '--out-format',
  sampleRateHz: '--rate',
  frequencyHz: '--frequency',
  channel: '--channel',
  otherChannel: '"convert --channel"',
  force: '--force',
  band: '--band',
  time: '--time',
  decimate: '--decimate',
  windowSamples: '--window-samples',
};

let threadNames: SettingNames = {};

export function settingName(setting: keyof typeof KEYS): string {
  return threadNames[setting] ?? KEYS[setting];
}

/** For this thread from now on. A setting that `names` leaves out goes by its key. */
export function useSettingNames(names: SettingNames): void {
  threadNames = names;
}

/** Names some settings otherwise while `action` runs. It must not be asynchronous. */
export function withSettingNames<T>(names: SettingNames, action: () => T): T {
  const before = threadNames;
  threadNames = { ...before, ...names };
  try {
    return action();
  } finally {
    threadNames = before;
  }
}
