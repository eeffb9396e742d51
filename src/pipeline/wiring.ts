// Gives a plan its shared memory: a ring for each output, meters for each block, a doorbell for each worker.
import { ringRecords } from '../radio/radio.js';
import { BulletinReader, createBulletin, type BulletinHandle } from '../stream/bulletin.js';
import { createDoorbell, type DoorbellHandle } from '../stream/doorbell.js';
import { createMeters, type MetersHandle } from '../stream/meters.js';
import {
  CHUNK_SAMPLES,
  CONSTELLATION_CELLS,
  MAX_BINS,
  MAX_PACKET_BYTES,
  type PortKind,
  type StreamProperties,
} from '../stream/ports.js';
import { createRing, type ReaderHandle, type RingHandle, type RingOptions } from '../stream/ring.js';
import type { BlockType, RemoteKind } from './block.js';
import { named } from './difference.js';
import { readersOf } from './graph.js';
import type { Plan, PlannedBlock } from './plan.js';

/** Within a worker, a ring is small enough to stay in the cache. */
const LOCAL_RECORDS = 4;
/** Between workers, it rides out the time that one of them is descheduled. */
const CROSSING_RECORDS = 64;
/** Of the largest spectra, so that a block's size can change while it runs. */
const SUBSCRIBED_RECORDS = 4;

export const MAX_ELEMENTS = { samples: CHUNK_SAMPLES, packets: MAX_PACKET_BYTES, spectra: MAX_BINS };

/** The shared memory of one block. It can be sent in a message. */
export interface BlockMemory {
  readonly inputs: Record<string, ReaderHandle>;
  readonly outputs: Record<string, RingHandle>;
  readonly meters: MetersHandle;
  readonly report?: BulletinHandle;
  readonly remote?: RingHandle;
}

/** The main thread's place at an output of spectra. */
export interface Tap {
  readonly reader: ReaderHandle<'spectra'>;
  readonly doorbell: DoorbellHandle;
  readonly stream: StreamProperties;
}

export interface WiredBlock extends PlannedBlock {
  readonly memory: BlockMemory;
  /** That of the thread that runs it. */
  readonly doorbell: DoorbellHandle;
  readonly taps: Tap[];
  readonly report?: BulletinReader;
}

/** Blocks that have a namesake among the `running` ones take over its memory. */
export function wirePlan(plan: Plan, running: readonly WiredBlock[] = []): WiredBlock[] {
  const workerDoorbells = new Map([
    ...plan.blocks.map(({ worker }) => [worker, createDoorbell()] as const),
    ...running.flatMap(({ worker, radio, doorbell }) => (radio ? [] : [[worker, doorbell] as const])),
  ]);
  const blocks = plan.blocks.map((block): WiredBlock => {
    const present = named(running, block.name);
    const doorbell = block.radio?.doorbell ?? (workerDoorbells.get(block.worker) as DoorbellHandle);
    if (!present) return { ...block, doorbell, ...createMemory(block.type, doorbell) };
    const inputs = Object.entries(present.memory.inputs).filter(([port]) => block.sources.has(port));
    return { ...present, ...block, memory: { ...present.memory, inputs: Object.fromEntries(inputs) } };
  });
  for (const block of blocks.filter(({ name }) => !named(running, name))) {
    for (const port of Object.keys(block.type.outputs)) wireOutput(block, port, blocks);
  }
  return blocks;
}

/** All of a block's memory but the rings at its ports. */
export function createMemory(
  type: BlockType,
  doorbell?: DoorbellHandle,
): Pick<WiredBlock, 'memory' | 'taps' | 'report'> {
  const meters = createMeters(
    ['cpuSeconds', ...Object.keys(type.counters ?? {})],
    Object.keys(type.gauges ?? {}),
  );
  const report = type.report && createBulletin();
  const remote = type.remote && createRing(remoteRing(type.remote, doorbell));
  return {
    memory: { inputs: {}, outputs: {}, meters, report, remote },
    taps: [],
    report: report && new BulletinReader(report),
  };
}

/** `doorbell` is the block's. Whatever is at the far end finds its own in the ring's handle. */
function remoteRing(kind: RemoteKind, doorbell?: DoorbellHandle): RingOptions<PortKind> {
  const packets = { kind: 'packets', maxElements: MAX_PACKET_BYTES } as const;
  const samples = { kind: 'samples', maxElements: CHUNK_SAMPLES, records: CROSSING_RECORDS } as const;
  switch (kind) {
    case 'inlet':
      return { ...packets, records: 16, readers: [{ doorbell }] };
    case 'outlet':
      return {
        ...packets,
        records: CROSSING_RECORDS,
        readers: [{ lossy: true, doorbell: createDoorbell() }],
      };
    case 'constellation':
      return { kind: 'samples', maxElements: CONSTELLATION_CELLS, records: 16, readers: [] };
    case 'sampleInlet':
      return { ...samples, writerDoorbell: createDoorbell(), readers: [{ doorbell }] };
    case 'sampleOutlet':
      return { ...samples, writerDoorbell: doorbell, readers: [{ doorbell: createDoorbell() }] };
  }
}

function wireOutput(writer: WiredBlock, port: string, blocks: WiredBlock[]): void {
  const kind = writer.type.outputs[port];
  const stream = writer.streams.get(port);
  const inputs = readersOf({ block: writer, port }, blocks);
  const readers = inputs.map(({ block }) => ({ lossy: block.type.monitor, doorbell: block.doorbell }));
  const tapDoorbell = kind === 'spectra' ? createDoorbell() : undefined;
  if (tapDoorbell) readers.push({ lossy: true, doorbell: tapDoorbell });

  const readingBlocks = inputs.map(({ block }) => block);
  const ring = createRing({
    kind,
    maxElements: MAX_ELEMENTS[kind],
    records: tapDoorbell ? SUBSCRIBED_RECORDS : recordsBetween(writer, readingBlocks),
    writerDoorbell: writer.doorbell,
    readers,
  });
  writer.memory.outputs[port] = ring;
  inputs.forEach((input, slot) => (input.block.memory.inputs[input.port] = { ring, slot }));
  if (tapDoorbell && stream) {
    const reader = { ring: ring as RingHandle<'spectra'>, slot: inputs.length };
    writer.taps.push({ reader, doorbell: tapDoorbell, stream });
  }
}

function recordsBetween(writer: WiredBlock, readers: WiredBlock[]): number {
  const ringSamples = Math.max(
    writer.radio?.ringSamples.receive ?? 0,
    ...readers.map(({ radio }) => radio?.ringSamples.transmit ?? 0),
  );
  if (ringSamples > 0) return ringRecords(ringSamples);
  return readers.every(({ worker }) => worker === writer.worker) ? LOCAL_RECORDS : CROSSING_RECORDS;
}
