import type { Band } from '../measure/bandwidth.js';
import type { Radio } from '../radio/radio.js';
import type { Meters } from '../stream/meters.js';
import type { PortKind, StreamProperties } from '../stream/ports.js';
import type { RingReader } from '../stream/ring-reader.js';
import type { RingWriter } from '../stream/ring-writer.js';
import type { RingHandle } from '../stream/ring.js';
import type { Static, TObject } from '../support/bundled/typebox.js';

/**
 * With `'continue'`, a block gets its next turn at once if it moved something, and otherwise when a port
 * changes. A number also asks for a turn at that time. `'finished'` ends the block and its outputs.
 */
export type WorkResult = 'continue' | 'finished' | number;

/** The running part of a block. It lives in a worker, and whatever it throws fails its pipeline. */
export interface Block<Setup = unknown> {
  /** Moves one chunk or packet, if it can, and never waits. `nowMs` is a monotonic clock. */
  work(nowMs: number): WorkResult;
  /** Called once, however the block ends: finished, stopped or failed. */
  close?(): void;
  /**
   * Readies other settings while the block runs, or throws, and gives the function that puts them in force.
   * A block without this is closed, and one with the new settings takes over its rings and counters.
   */
  change?(setup: Setup, inputs: Readonly<Record<string, RingReader>>): () => void;
}

/** A block's end of a ring out of its pipeline, for each kind of such ring. */
export interface RemoteRings {
  /** Packets from outside. */
  inlet: RingReader<'packets'>;
  /** Packets for the outside, which never holds the block up. */
  outlet: RingWriter<'packets'>;
  /** Equalised cells, for display. */
  constellation: RingWriter<'samples'>;
  /** Samples from a thread that `serve` starts. */
  sampleInlet: RingReader<'samples'>;
  /** Samples for such a thread, which holds the block up when it is slow. */
  sampleOutlet: RingWriter<'samples'>;
}
export type RemoteKind = keyof RemoteRings;

export interface TappedPacket {
  readonly payload: Uint8Array;
  /** The number of packets that went the same way before it. */
  readonly sequence: number;
  /** Those just before it that were overwritten before the main thread came to them. */
  readonly missed: number;
}
export type PacketListener = (packet: TappedPacket) => void;

/** The main thread's end of an inlet or an outlet. */
export interface RemoteEnd<Meter extends string = string> {
  readonly meters: Meters<Meter>;
  readonly ring: RingHandle;
  /** False, with nothing sent, while the inlet is full. */
  send(payload: Uint8Array): boolean;
  subscribePackets(listener: PacketListener): () => void;
}

export type StopServing = () => void | Promise<void>;

export type Ports = Readonly<Record<string, PortKind>>;

export interface BlockContext<
  Inputs extends Ports,
  Outputs extends Ports,
  Meter extends string,
  Report,
  Remote extends RemoteKind = RemoteKind,
> {
  readonly inputs: { readonly [Port in keyof Inputs]: RingReader<Inputs[Port]> };
  readonly outputs: { readonly [Port in keyof Outputs]: RingWriter<Outputs[Port]> };
  readonly meters: Meters<Meter>;
  /** Replaces the block's report. It allocates, so it is for a few times a second and not for every chunk. */
  readonly report: (report: Report) => void;
  readonly remote: RemoteRings[Remote];
}

export interface Feeder {
  readonly band?: Band;
}

/** What a block type may ask while a pipeline is checked. Each request throws if it cannot be met. */
export interface PlanContext {
  readonly baseDirectory: string;
  /** The names of the connected inputs. */
  readonly inputs: readonly string[];
  /** The stream that arrives at an input of samples or spectra. */
  stream(input: string): StreamProperties;
  /** Insists on the sample rate of an input. `user` names what needs that rate. */
  requireRate(input: string, sampleRateHz: number, user: string): void;
  /** The block that feeds an input. */
  feeder(input: string): Feeder | undefined;
  radio(name: string): Radio;
  /** Resolves the path of a file to read. */
  inputFile(path: string): string;
  /** Resolves the path of a file to write. */
  outputFile(path: string, overwrite: boolean): string;
}

export interface Prepared<Setup> {
  /** What `create` needs. It is copied to the worker, so it is plain data. */
  readonly setup: Setup;
  /** The streams of the outputs. One that is left out is that of the first input. */
  readonly streams?: Readonly<Record<string, StreamProperties>>;
  /** The part of its output's rate that a modulator occupies. The transmit policy relies on it. */
  readonly band?: Band;
}

interface BlockShape<Schema extends TObject, Inputs, Outputs, Counter extends string, Gauge extends string> {
  readonly name: string;
  readonly description: string;
  readonly settings: Schema;
  readonly inputs: Inputs;
  /** In place of fixed inputs, it has one of this kind for each name in its "from". */
  readonly namedInputs?: PortKind;
  readonly outputs: Outputs;
  /** In place of fixed outputs, it has those that its settings call for. */
  outputsOf?(settings: Static<Schema>): Ports;
  /** Totals that only rise, each with its description. */
  readonly counters?: Readonly<Record<Counter, string>>;
  /** Latest measurements, each with its description. */
  readonly gauges?: Readonly<Record<Gauge, string>>;
  /** The shape of its report: whatever it finds that is more than a few numbers. */
  readonly report?: TObject;
  /** The ring that it has to the main thread, besides its ports. */
  readonly remote?: RemoteKind;
  /** A monitor never holds its inputs back: it misses what it is too slow for. */
  readonly monitor?: boolean;
}

export interface WorkerBlockType<
  Schema extends TObject = TObject,
  Inputs extends Ports = Ports,
  Outputs extends Ports = Ports,
  Counter extends string = string,
  Gauge extends string = string,
  Setup = unknown,
  Report extends TObject = TObject,
  Remote extends RemoteKind = RemoteKind,
> extends BlockShape<Schema, Inputs, Outputs, Counter, Gauge> {
  /** The `import.meta.url` of the module that exports this type, for a worker to load. */
  readonly module: string;
  readonly report?: Report;
  readonly remote?: Remote;
  /** Runs on the main thread before anything starts. It changes nothing, and throws `InputError` to refuse. */
  prepare(settings: Static<Schema>, context: PlanContext): Prepared<Setup>;
  /** Runs in the worker. */
  create(
    setup: Setup,
    context: BlockContext<Inputs, Outputs, Counter | Gauge, Static<Report>, Remote>,
  ): Block<Setup>;
  /** Runs on the main thread, which has the event loop that a socket needs. `fail` fails the pipeline. */
  serve?(
    setup: Setup,
    end: RemoteEnd<Counter | Gauge>,
    fail: (message: string) => void,
  ): Promise<StopServing>;
}

/** A block that a radio runs: it receives into the block's one output, or transmits from its one input. */
export interface RadioBlockType<Schema extends TObject = TObject> extends BlockShape<
  Schema,
  Ports,
  Ports,
  string,
  string
> {
  prepare(settings: Static<Schema>, context: PlanContext): Prepared<RadioUse>;
}

export interface RadioUse {
  readonly radio: Radio;
  /** What the samples occupy, about the radio's frequency. */
  readonly band: Band;
}

export type BlockType = WorkerBlockType | RadioBlockType;

/** Infers the types of a block's settings, ports and meters from its declaration. */
export function defineBlock<
  Schema extends TObject,
  const Inputs extends Ports,
  const Outputs extends Ports,
  Setup,
  Counter extends string = never,
  Gauge extends string = never,
  Report extends TObject = never,
  Remote extends RemoteKind = never,
>(type: WorkerBlockType<Schema, Inputs, Outputs, Counter, Gauge, Setup, Report, Remote>): WorkerBlockType {
  return type as unknown as WorkerBlockType;
}

export function runsInWorker(type: BlockType): type is WorkerBlockType {
  return 'create' in type;
}
