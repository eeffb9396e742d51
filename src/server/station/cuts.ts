import { randomUUID } from 'node:crypto';
import { existsSync, renameSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { basename, extname, join, parse } from 'node:path';
import { planCut, type Cut } from '../../recording/cut-plan.js';
import { checkRecordingSettings, filesToWrite } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import { quote } from '../../support/names.js';
import { packagePath } from '../../support/paths.js';
import { withSettingNames } from '../../support/setting-names.js';
import type { ExtractRequest } from '../box-resources.js';
import { conflict } from '../problems.js';
import type { Job } from '../resources.js';
import { withBox } from './boxes.js';
import { DRAFT_FOLDER_PREFIX } from './data-directory.js';
import type { Jobs } from './jobs.js';
import { finishedRecordingPath, type Workplace } from './workplace.js';

/** Of cf32, the largest format that is written. */
const SAMPLE_BYTES = 8;
const STEM_CHARACTERS = 50;

/** Runs `extract` and `excise` as jobs. Each writes in a folder of its own, so its recording appears whole or not at all. */
export class Cuts {
  /** The files that jobs have yet to deliver. */
  private readonly promised = new Set<string>();

  constructor(
    private readonly place: Workplace,
    private readonly jobs: Jobs,
  ) {}

  async start(action: Cut['action'], recording: string, request: ExtractRequest): Promise<Job> {
    const { data } = this.place;
    const input = await finishedRecordingPath(recording, this.place);
    const { flags, samples, sampleRateHz } = this.plan(action, input, request);
    await data.requireRoom(SAMPLE_BYTES * samples);

    const given = request.out ?? this.freeName(recording, action);
    const path = data.pathOf(/^\.[a-z]/i.test(extname(given)) ? given : `${given}.sigmf`);
    withSettingNames({ format: 'another name as out' }, () =>
      checkRecordingSettings(basename(path), { sampleRateHz }),
    );
    const paths = filesToWrite(path);
    const out = basename(paths[0]);
    requireFree(paths, (one) => this.isTaken(one));
    const draft = join(data.bounds.folder, DRAFT_FOLDER_PREFIX + randomUUID());
    const conclude = async (succeeded: boolean): Promise<void> => {
      try {
        if (succeeded) await this.deliver(draft, paths);
      } finally {
        paths.forEach((one) => this.promised.delete(one));
        await rm(draft, { recursive: true, force: true });
      }
    };
    try {
      paths.forEach((one) => this.promised.add(one));
      await mkdir(draft);
      const commandLine = [action, input, ...flags, `--out=${join(draft, out)}`, '--json'];
      const program = packagePath('dist', 'cli', 'job-main.js');
      return this.jobs.queue(action, { recording, ...request, out }, { program, commandLine, conclude });
    } catch (error) {
      await conclude(false);
      throw error;
    }
  }

  /** Refuses now what the command would refuse later. */
  private plan(
    action: Cut['action'],
    input: string,
    request: ExtractRequest,
  ): { flags: string[]; samples: number; sampleRateHz: number } {
    const { startSeconds, endSeconds, lowHz, highHz, decimate, trim, format } = request;
    if ((startSeconds ?? endSeconds ?? lowHz ?? highHz) === undefined) {
      throw new InputError(`say which box to ${action}: give startSeconds, endSeconds, lowHz or highHz`);
    }
    return withBox(input, request, this.place.data.bounds, (reader, { time, band }) => {
      const { derivation, filter } = planCut({ action, time, band, decimate, trim }, reader);
      const flags = [
        `--time=${time.startSeconds}:${endSeconds ?? ''}`,
        `--band=${band.lowerHz}:${band.upperHz}`,
        `--rate=${reader.sampleRateHz}`,
        reader.frequencyHz !== undefined && `--frequency=${reader.frequencyHz}`,
        format && `--format=${format}`,
        decimate && `--decimate=${filter.decimation}`,
        trim && '--trim',
      ];
      return {
        flags: flags.filter((flag) => typeof flag === 'string'),
        samples: (derivation.endSample - derivation.startSample) * derivation.rateRatio,
        sampleRateHz: reader.sampleRateHz * derivation.rateRatio,
      };
    });
  }

  private async deliver(draft: string, paths: readonly string[]): Promise<void> {
    await this.place.data.requireRoom(0);
    requireFree(paths, existsSync);
    for (const path of paths.toReversed()) renameSync(join(draft, basename(path)), path);
  }

  /** `air.cu8` and `air-excised-1.sigmf` both lead to `air-excised-2.sigmf`. */
  private freeName(recording: string, action: Cut['action']): string {
    const stem = [...parse(recording).name.replace(/-(extracted|excised)-\d+$/, '')];
    const start = `${stem.slice(0, STEM_CHARACTERS).join('')}-${action === 'extract' ? 'extracted' : 'excised'}`;
    for (let number = 1; ; number++) {
      const name = `${start}-${number}.sigmf`;
      if (!this.isTaken(this.place.data.pathOf(name))) return name;
    }
  }

  private isTaken(path: string): boolean {
    return this.promised.has(path) || existsSync(path);
  }
}

function requireFree(paths: readonly string[], isTaken: (path: string) => boolean): void {
  const taken = paths.find((path) => isTaken(path));
  if (taken) throw conflict(`${quote(basename(taken))} exists already; choose another name as out`);
}
