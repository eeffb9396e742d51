import { readTypedFile } from '../config/typed-file.js';
import { checkSettings, checkVersion } from '../config/validate.js';
import { TransmitPolicy } from '../radio/transmit-policy.js';
import { Name } from '../stream/name.js';
import { Type, type Static, type TString, type TUnknown } from '../support/bundled/typebox.js';
import { Settings } from '../support/schema.js';

const CONFIGURATION_VERSION = 1;

const Text = (): TString => Type.String({ minLength: 1, maxLength: 4096 });
/** It is checked apart, by code whose errors do not repeat the value. */
const Token = (): TUnknown => Type.Unknown();

const ServerSettings = Settings(
  {
    host: Type.String({ default: '127.0.0.1', minLength: 1, maxLength: 255 }),
    port: Type.Integer({ default: 7373, minimum: 0, maximum: 65535 }),
    hostNames: Type.Array(Text(), { default: [] }),
    token: Type.Optional(Token()),
    readToken: Type.Optional(Token()),
    tls: Type.Optional(Settings({ certificateFile: Text(), keyFile: Text() })),
  },
  { default: {} },
);
export type ServerSettings = Static<typeof ServerSettings>;

const Limits = Settings(
  {
    dataBytes: Type.Number({ default: 20e9, minimum: 0 }),
    runningJobs: Type.Integer({ default: 1, minimum: 1, maximum: 256 }),
    clients: Type.Integer({ default: 256, minimum: 1, maximum: 4096 }),
    slowClientSeconds: Type.Number({ default: 30, minimum: 0, maximum: 86400 }),
  },
  { default: {} },
);
export type Limits = Static<typeof Limits>;

const AllowedDriver = Settings({
  driver: Name('The SoapySDR driver'),
  arguments: Type.Record(Type.String(), Type.Array(Type.String(), { minItems: 1 }), { default: {} }),
});

/** Those that reach a device on this machine's USB and nothing else. */
const USB_DRIVERS = [
  { driver: 'hackrf' },
  { driver: 'rtlsdr' },
  { driver: 'uhd', arguments: { type: ['b200'] } },
];

/** docs/daemon.md explains each key. Radios and pipelines are checked by the supervisor, which knows their types. */
export const Configuration = Settings({
  version: Type.Integer(),
  server: ServerSettings,
  limits: Limits,
  allowTransmit: TransmitPolicy,
  resumeTransmitting: Type.Boolean({ default: false }),
  allowDrivers: Type.Array(AllowedDriver, { default: USB_DRIVERS }),
  allowEndpoints: Type.Array(
    Settings({
      host: Text(),
      lowPort: Type.Integer({ minimum: 1, maximum: 65535 }),
      highPort: Type.Integer({ minimum: 1, maximum: 65535 }),
    }),
    { default: [{ host: '127.0.0.1', lowPort: 7400, highPort: 7499 }] },
  ),
  blockModules: Type.Array(Text(), { default: [], maxItems: 256 }),
  radios: Type.Array(Type.Unknown(), { default: [] }),
  pipelines: Type.Array(Type.Unknown(), { default: [] }),
});
export type Configuration = Static<typeof Configuration>;

export function checkConfiguration(content: unknown, source: string): Configuration {
  checkVersion(content, CONFIGURATION_VERSION, source);
  return checkSettings(Configuration, content, source);
}

export function loadConfiguration(path: string): Configuration {
  return checkConfiguration(readTypedFile(path), path);
}

/** The blocks that play a recording to the dashboard. `source` is a file source's settings. */
export function replayBlocks(source: object): { type: string }[] {
  const player = { type: 'file-source', realTime: true, ...source };
  return [player, { type: 'spectrum' }];
}

/** A daemon that plays one recording, round and round. */
export function replayConfiguration(source: object): Configuration {
  const pipelines = [{ name: 'replay', blocks: replayBlocks({ ...source, loop: true }) }];
  return checkConfiguration({ version: CONFIGURATION_VERSION, pipelines }, 'replay');
}
