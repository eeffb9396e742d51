// The part of the block interface that users' own blocks are promised.
import { checkSettings } from '../config/validate.js';
import type { Meters } from '../stream/meters.js';
import { MAX_BINS, PORT_KINDS, type PortKind, type StreamProperties } from '../stream/ports.js';
import type { RingReader } from '../stream/ring-reader.js';
import type { RingWriter } from '../stream/ring-writer.js';
import { Type, type Static, type TObject } from '../support/bundled/typebox.js';
import { InputError } from '../support/errors.js';
import { quote, suggestName } from '../support/names.js';
import { Hertz, Settings } from '../support/schema.js';
import type { PlanContext, Ports, WorkerBlockType, WorkResult } from './block.js';
import { BlockDescription } from './description.js';

export type Input<Kind extends PortKind> = Pick<RingReader<Kind>, 'peek' | 'consume' | 'tags' | 'ended'>;
export type Output<Kind extends PortKind> = Pick<
  RingWriter<Kind>,
  'hasRoom' | 'reserve' | 'commit' | 'write'
>;
export type PrepareContext = Pick<PlanContext, 'stream' | 'requireRate' | 'inputFile' | 'outputFile'>;

export interface BlockDefinition<
  Schema extends TObject = TObject,
  Inputs extends Ports = Ports,
  Outputs extends Ports = Ports,
  Counter extends string = string,
  Gauge extends string = string,
  Setup = Static<Schema>,
> {
  /** The `type` that pipelines name it by: small letters, digits and hyphens. */
  readonly name: string;
  readonly description: string;
  readonly settings: Schema;
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  /** Totals that only rise, each with its description. */
  readonly counters?: Readonly<Record<Counter, string>>;
  /** Latest measurements, each with its description. */
  readonly gauges?: Readonly<Record<Gauge, string>>;
  /** A monitor never holds its inputs back: it misses what it is too slow for. */
  readonly monitor?: boolean;
  /**
   * Runs on the main thread before anything starts. It changes nothing, and throws `InputError` to refuse. Without it
   * the settings are the setup. An output that `streams` leaves out has the rate and centre of the first input.
   */
  prepare?(
    settings: Static<Schema>,
    context: PrepareContext,
  ): { readonly setup: Setup; readonly streams?: Readonly<Record<string, StreamProperties>> };
  /** Runs in a worker, with a copy of the setup. */
  create(
    setup: Setup,
    context: {
      readonly inputs: { readonly [Port in keyof Inputs]: Input<Inputs[Port]> };
      readonly outputs: { readonly [Port in keyof Outputs]: Output<Outputs[Port]> };
      readonly meters: Pick<Meters<Counter | Gauge>, 'get' | 'set' | 'add'>;
    },
  ): { work(nowMs: number): WorkResult; close?(): void };
}

/** From the global registry, so that it holds between two copies of the package. */
const DEFINED = Symbol.for('waveloom.block');
const Streams = Type.Record(
  Type.String(),
  Settings({
    sampleRateHz: Hertz({ exclusiveMinimum: 0 }),
    frequencyHz: Hertz({ default: 0 }),
    bins: Type.Optional(Type.Integer({ minimum: 1, maximum: MAX_BINS })),
    offsetsHz: Type.Optional(Type.Array(Type.Number())),
  }),
);
const KEYS = [
  'name',
  'description',
  'settings',
  'inputs',
  'outputs',
  'counters',
  'gauges',
  'monitor',
  'prepare',
  'create',
];

/** Checks a block's declaration, and infers the types of its settings, ports and meters from it. */
export function defineUserBlock<
  Schema extends TObject,
  const Inputs extends Ports,
  const Outputs extends Ports,
  Counter extends string = never,
  Gauge extends string = never,
  Setup = Static<Schema>,
>(
  definition: BlockDefinition<Schema, Inputs, Outputs, Counter, Gauge, Setup>,
): BlockDefinition<Schema, Inputs, Outputs, Counter, Gauge, Setup> {
  const fault = findFault({ ...definition } as Partial<BlockDefinition>);
  if (fault) throw new InputError(`block type ${quote(String(definition?.name))}: ${fault}`);
  return Object.assign({ [DEFINED]: true }, definition);
}

/** The block types among the exports of the module at `url`. */
export function blockTypesIn(exported: Record<string, unknown>, url: string): WorkerBlockType[] {
  const definitions = [...new Set(Object.values(exported))].filter((value) => DEFINED in Object(value));
  return (definitions as BlockDefinition[]).map((definition) => ({
    ...definition,
    module: url,
    prepare(settings, context) {
      // Only a built-in modulator may tell the transmit policy that its band is narrower than its rate.
      const { setup, streams } = definition.prepare?.(settings, context) ?? { setup: settings };
      return { setup, streams: streams && checkSettings(Streams, streams, 'the streams that prepare gave') };
    },
  }));
}

function findFault(definition: Partial<BlockDefinition>): string | undefined {
  const { name, description, settings, inputs, outputs, counters, gauges, prepare, create } = definition;
  const stranger = Object.keys(definition).find((key) => !KEYS.includes(key));
  if (stranger) return `${quote(stranger)} is not a known key${suggestName(stranger, KEYS)}`;
  if (!/^[a-z][a-z\d-]{0,59}$/.test(name ?? ''))
    return 'name must be up to 60 small letters, digits and hyphens';
  if (typeof description !== 'string') return 'description must be text';
  if (settings?.additionalProperties !== false) return 'settings must be made by Settings({ ... })';
  const common = Object.keys(BlockDescription.properties).find((key) => key in settings.properties);
  if (common) return `no setting may be called "${common}", which every block has`;
  if (!inputs || !outputs || ![...Object.values(inputs), ...Object.values(outputs)].every(isPortKind)) {
    return `inputs and outputs must each map names to one of ${PORT_KINDS.join(', ')}`;
  }
  const meters = ['cpuSeconds', ...Object.keys(counters ?? {}), ...Object.keys(gauges ?? {})];
  const unfit = meters.find(
    (meter, index) => !/^[a-z][A-Za-z\d]*$/.test(meter) || meters.indexOf(meter) < index,
  );
  if (unfit) return `${quote(unfit)} cannot name a counter or gauge: each needs a camelCase name of its own`;
  if (typeof create !== 'function') return 'create must be a function';
  return prepare === undefined || typeof prepare === 'function' ? undefined : 'prepare must be a function';
}

function isPortKind(kind: unknown): boolean {
  return PORT_KINDS.some((known) => known === kind);
}
