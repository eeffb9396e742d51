// What the API gives and takes. Each schema is also the type, the OpenAPI entry and the client's contract.
import { SpectrumMask } from '../measure/mask.js';
import { PipelineDescription } from '../pipeline/description.js';
import { PipelineStatus } from '../pipeline/status.js';
import { SimulatedRadioDescription } from '../radio/simulated/description.js';
import { HardwareRadioDescription } from '../radio/soapy/description.js';
import { DeviceStatus, PathStatus, RadioState } from '../radio/soapy/status.js';
import { READABLE_FORMATS, SAMPLE_FORMATS } from '../recording/index.js';
import { Name } from '../stream/name.js';
import { PORT_KINDS } from '../stream/ports.js';
import { Type, type Static, type TString } from '../support/bundled/typebox.js';
import { Choice, Hertz, Settings } from '../support/schema.js';

const Time = (description: string): TString => Type.String({ description: `${description}, in ISO 8601` });
const JsonSchema = Type.Record(Type.String(), Type.Unknown(), { description: 'A JSON Schema' });
const Descriptions = Type.Record(Type.String(), Type.String());
const Ports = Type.Record(Type.String(), Choice(PORT_KINDS));
const Origin = Choice(['configuration', 'api'], { description: 'Whether it is as the configuration has it' });

export const Problem = Type.Object({
  type: Type.String(),
  title: Type.String(),
  status: Type.Integer(),
  detail: Type.String(),
});
export type Problem = Static<typeof Problem>;

export const Patch = Type.Record(Type.String(), Type.Unknown(), {
  description: 'A merge patch (RFC 7396): the keys to change, with null for those to remove',
});
export type Patch = Static<typeof Patch>;

export const DaemonInfo = Type.Object({
  version: Type.String(),
  role: Choice(['control', 'read'], { description: 'What the token of this request may do' }),
  allowTransmit: Type.Array(
    Type.Object({ lowHz: Type.Number(), highHz: Type.Number(), maxGainDb: Type.Number() }),
  ),
  allowEndpoints: Type.Array(
    Type.Object({ host: Type.String(), lowPort: Type.Integer(), highPort: Type.Integer() }),
  ),
  limits: Type.Record(Type.String(), Type.Number()),
  usedDataBytes: Type.Number(),
});
export type DaemonInfo = Static<typeof DaemonInfo>;

export const RadioDescription = Type.Union([SimulatedRadioDescription, HardwareRadioDescription]);

export const Radio = Type.Object({
  name: Type.String(),
  state: RadioState,
  origin: Origin,
  hardware: Type.Boolean(),
  description: RadioDescription,
  pipelines: Type.Array(Type.String(), {
    description: 'Those that use it now. A recording has one of its own, named recorder-…',
  }),
  device: Type.Optional(DeviceStatus),
  receive: Type.Optional(PathStatus),
  transmit: Type.Optional(PathStatus),
});
export type Radio = Static<typeof Radio>;

export const Driver = Type.Object({
  name: Type.String(),
  installed: Type.Boolean(),
  arguments: Type.Record(Type.String(), Type.Array(Type.String()), {
    description: 'Those allowed, with their values',
  }),
  settings: JsonSchema,
});
export type Driver = Static<typeof Driver>;

export const Pipeline = Type.Object({
  ...PipelineStatus.properties,
  origin: Origin,
  description: Type.Unsafe<PipelineDescription>(PipelineDescription),
});
export type Pipeline = Static<typeof Pipeline>;

export const Transmitter = Type.Object({
  pipeline: Type.String(),
  block: Type.String(),
  radio: Type.String(),
  hardware: Type.Boolean({ description: 'False if the air is simulated' }),
  lowHz: Type.Number(),
  highHz: Type.Number(),
});
export type Transmitter = Static<typeof Transmitter>;

export const Packet = Type.Object({
  sequence: Type.Integer({ description: 'It counts from 0 in each run of the pipeline' }),
  base64: Type.String(),
  text: Type.Optional(Type.String({ description: 'Present if the bytes are UTF-8' })),
});
export type Packet = Static<typeof Packet>;

export const PacketRequest = Type.Union([
  Settings({ text: Type.String({ description: 'It is sent as UTF-8' }) }),
  Settings({ base64: Type.String({ pattern: '^[A-Za-z0-9+/]*={0,2}$' }) }),
]);

export const BlockType = Type.Object({
  name: Type.String(),
  description: Type.String(),
  settings: JsonSchema,
  inputs: Ports,
  namedInputs: Type.Optional(Choice(PORT_KINDS, { description: 'It has one for each name in its "from"' })),
  outputs: Ports,
  counters: Descriptions,
  gauges: Descriptions,
  report: Type.Optional(JsonSchema),
  monitor: Type.Boolean(),
});
export type BlockType = Static<typeof BlockType>;

export const Profile = Type.Object({
  name: Type.String({ description: 'What a block\'s "profile" takes' }),
  description: Type.String(),
  sampleRateHz: Type.Number(),
  occupiedBandwidthHz: Type.Number(),
  lowHz: Type.Number({ description: 'The lower edge, from the centre' }),
  highHz: Type.Number({ description: 'The upper edge, from the centre' }),
  subbands: Type.Array(Type.String()),
});
export type Profile = Static<typeof Profile>;

export const Mask = Type.Object({
  name: Type.String(),
  description: Type.Optional(Type.String()),
  ...SpectrumMask.properties,
});
export type Mask = Static<typeof Mask>;

export const DataFile = Type.Object({
  name: Type.String(),
  bytes: Type.Integer(),
  modified: Time('The last change'),
});
export type DataFile = Static<typeof DataFile>;

export const Recording = Type.Object({
  name: Type.String({ description: 'That of its file; for SigMF, of its metadata' }),
  state: Choice(['recording', 'finished']),
  files: Type.Array(DataFile),
  format: Type.String(),
  samples: Type.Integer(),
  sampleRateHz: Type.Optional(Type.Number({ description: 'Absent if the file does not tell' })),
  frequencyHz: Type.Optional(Type.Number()),
  lostSamples: Type.Optional(Type.Number({ description: 'Known for those made since the daemon started' })),
  error: Type.Optional(Type.String({ description: 'Why it was cut short' })),
});
export type Recording = Static<typeof Recording>;

export const RecordingRequest = Settings({
  radio: Name('The radio whose receiver is recorded'),
  name: Type.Optional(
    Type.String({ description: 'SigMF if it has no extension. By default the radio and the time' }),
  ),
  seconds: Type.Optional(
    Type.Number({ minimum: 1e-3, maximum: 1e7, description: 'By default, until it is stopped' }),
  ),
  format: Type.Optional(
    Choice(SAMPLE_FORMATS, { description: 'If the name does not tell. By default cf32' }),
  ),
});
export type RecordingRequest = Static<typeof RecordingRequest>;

export const ReplayRequest = Settings({
  pipeline: Type.Optional(Name('The pipeline to make or replace. By default "replay"')),
  loop: Type.Optional(Type.Boolean()),
  format: Type.Optional(Choice(READABLE_FORMATS, { description: 'If the file does not tell' })),
  sampleRateHz: Type.Optional(Hertz({ description: 'If the file does not tell' })),
  frequencyHz: Type.Optional(Hertz({ description: 'If the file does not tell' })),
});
export type ReplayRequest = Static<typeof ReplayRequest>;

export const JobType = Type.Object({ name: Type.String(), description: Type.String(), settings: JsonSchema });
export type JobType = Static<typeof JobType>;

export const JobRequest = Settings({
  type: Type.String({ description: 'One of the job types' }),
  settings: Type.Record(Type.String(), Type.Unknown(), { default: {} }),
});
export type JobRequest = Static<typeof JobRequest>;

export const Job = Type.Object({
  name: Type.String({ description: 'The daemon chooses it' }),
  ...JobRequest.properties,
  state: Choice(['queued', 'running', 'finished', 'stopped', 'failed']),
  created: Time('When it was asked for'),
  progress: Type.Optional(Type.Object({ done: Type.Number(), total: Type.Optional(Type.Number()) })),
  result: Type.Optional(Type.Unknown({ description: 'What its command prints with --json' })),
  error: Type.Optional(Type.String()),
});
export type Job = Static<typeof Job>;
