// What the tests of hardware radios share.
import { readFileSync, writeFileSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { BLOCK_TYPES } from '../../src/blocks/index.js';
import type { BlockType } from '../../src/pipeline/block.js';
import { Supervisor } from '../../src/pipeline/supervisor.js';
import type { Direction } from '../../src/radio/soapy/description.js';
import type { RadioNotice } from '../../src/radio/soapy/status.js';
import { mergePatch } from '../../src/server/station/merge-patch.js';
import { scratchFolder } from '../helpers/cli.js';
import type { Unit } from '../helpers/devices.js';
import * as faultyBlocks from '../pipeline/test-blocks.js';
import * as radioBlocks from './radio-blocks.js';

export const POLICY = [{ lowHz: '902M', highHz: '928M', maxGainDb: 40 }];
export const SOURCE = { type: 'radio-source', name: 'source', radio: 'radio' };
export const SINK = { type: 'radio-sink', name: 'sink', radio: 'radio' };

export function describeUnit({ driver, serial }: Unit, settings: object = {}) {
  const given = driver === 'uhd' ? { type: 'b200' } : {};
  return {
    name: 'radio',
    driver,
    serial,
    arguments: given,
    sampleRateHz: '2M',
    frequencyHz: '915M',
    ...settings,
  };
}

/** A supervisor, which is closed when the test ends. `radio` is the first of its radios. */
export function createStation(radios: object[], transmitPolicy: object[] = POLICY) {
  const path = scratchFolder();
  const blockTypes = [...BLOCK_TYPES, ...(Object.values({ ...faultyBlocks, ...radioBlocks }) as BlockType[])];
  const supervisor = new Supervisor({ radios, transmitPolicy, baseDirectory: path(), blockTypes });
  onTestFinished(() => supervisor.close());
  const notices: RadioNotice[] = [];
  supervisor.on('radio', (notice) => notices.push(notice));
  const add = (blocks: object[]) => supervisor.add({ name: `p${supervisor.list().length}`, blocks });
  const start = async (blocks: object[]) => {
    const pipeline = add(blocks);
    await pipeline.start();
    return pipeline;
  };
  const run = async (blocks: object[]) => (await start(blocks)).ended;
  const [radio] = supervisor.hardwareRadios.values();
  /** As the API does it. Gives what the device took. */
  const tune = async (direction: Direction, patch: object) => {
    await supervisor.setRadio(
      supervisor.describeRadio(mergePatch(radio.description, { [direction]: patch })),
    );
    return radio.status()[direction]!;
  };

  /** A block that notes the tags that reach it. */
  const tagLog = { type: 'tag-log', path: path('tags') };
  writeFileSync(tagLog.path, '');
  const tags = (): LoggedTags[] =>
    readFileSync(tagLog.path, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  return { path, supervisor, radio, tune, notices, add, start, run, tagLog, tags };
}

export interface LoggedTags {
  /** The number of samples before it, and the first sample after it. */
  readonly at: number;
  readonly sample: [number, number];
  readonly timeNs?: number;
  readonly frequencyHz?: number;
  readonly gapItems?: number;
}
