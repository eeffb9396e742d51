// What the benchmarks of whole processes make of their readings.
import type { BlockStatus, PipelineStatus } from '../src/pipeline/status.js';
import type { Verdict } from './verdicts.js';

export const COLUMNS = ['Case', 'Measured', 'Target'];

/** Growth within this is the collector's doing, not a leak. */
const FLAT_MEGABYTES = 15;

export function verdict(name: string, measured: string, target: string, met: boolean): Verdict {
  return { cells: [name, measured, target], met };
}

export function flatMemory(name: string, beforeMegabytes: number, afterMegabytes: number): Verdict {
  return verdict(
    name,
    `${beforeMegabytes.toFixed(0)} to ${afterMegabytes.toFixed(0)} MB`,
    `within ${FLAT_MEGABYTES} MB`,
    afterMegabytes - beforeMegabytes < FLAT_MEGABYTES,
  );
}

/** The least of the values that at least `share` of them do not exceed. */
export function quantile(values: readonly number[], share: number): number {
  return Float64Array.from(values).sort()[Math.max(0, Math.ceil(share * values.length) - 1)];
}

export function blocksOf(pipelines: readonly PipelineStatus[], type: string): BlockStatus[] {
  return pipelines.flatMap(({ blocks }) => blocks).filter((block) => block.type === type);
}

/** How much a total of the blocks of one type rose between two readings. */
export function riseOf(
  before: readonly PipelineStatus[],
  after: readonly PipelineStatus[],
): (type: string, total: (block: BlockStatus) => number) => number {
  return (type, total) => {
    const [from, to] = [before, after].map((pipelines) =>
      blocksOf(pipelines, type).reduce((sum, block) => sum + total(block), 0),
    );
    return to - from;
  };
}

/** Of a link's receiver. */
export function damagedFrames({ counters }: BlockStatus): number {
  return counters.crcErrors + counters.headerErrors;
}
