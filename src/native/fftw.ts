import { createHash } from 'node:crypto';
import { mkdirSync, renameSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import koffi, { type LibraryHandle } from 'koffi';
import { InputError } from '../support/errors.js';
import { findCacheFolder } from './cache.js';
import { allocateAligned } from './memory.js';
import { withPlannerLock } from './planner-lock.js';

const LIBRARY_NAMES = [
  'libfftw3f.so.3',
  'libfftw3f.3.dylib',
  '/opt/homebrew/lib/libfftw3f.3.dylib',
  '/usr/local/lib/libfftw3f.3.dylib',
];
const FFTW_MEASURE = 0;
const FFTW_ESTIMATE = 1 << 6;
const FFTW_WISDOM_ONLY = 1 << 21;
/** Beyond this size, measuring takes longer than a user will wait for a first result. */
const LARGEST_MEASURED_SIZE = 1 << 15;
const PLANNING_LIMIT_SECONDS = 2;

/** FFTW's sign of the exponent: −1 forward, +1 inverse. */
export type FftwSign = -1 | 1;
export type FftwPlan = bigint;

/** FFTW in single precision. It is GPL, so it is loaded at run time and neither bundled nor linked. */
export class Fftw {
  /** Runs a plan on two separate arrays, which must both be aligned: FFTW crashes otherwise. */
  readonly execute: (plan: FftwPlan, input: Float32Array, output: Float32Array) => void;
  /** Zero for an array that plans may run on. */
  readonly misalignment: (array: Float32Array) => number;
  private readonly plans = new Map<number, FftwPlan>();
  private readonly wisdomPath: string | undefined;

  constructor(private readonly library: LibraryHandle) {
    this.execute = library.func('void fftwf_execute_dft(void *plan, float *in, float *out)');
    this.misalignment = library.func('int fftwf_alignment_of(float *array)');
    // Wisdom holds for one kind of processor, and a home directory may be shared by several.
    const processor = createHash('sha256').update(`${process.arch} ${cpus()[0]?.model}`).digest('hex');
    const cache = findCacheFolder();
    this.wisdomPath = cache && join(cache, `fftw-wisdom-${processor.slice(0, 12)}`);
    process.once('exit', () => this.destroyPlans());
  }

  /** An out-of-place plan, made once per thread. */
  plan(size: number, sign: FftwSign): FftwPlan {
    const plan = this.plans.get(size * sign) ?? withPlannerLock(() => this.makePlan(size, sign));
    this.plans.set(size * sign, plan);
    return plan;
  }

  private makePlan(size: number, sign: FftwSign): FftwPlan {
    const input = allocateAligned(Float32Array, 2 * size);
    const output = allocateAligned(Float32Array, 2 * size);
    const planner = this.library.func('void *fftwf_plan_dft_1d(int, float *, float *, int, uint)');
    const planWith = (flags: number): FftwPlan => planner(size, input, output, sign, flags);
    if (size > LARGEST_MEASURED_SIZE) return planWith(FFTW_ESTIMATE);

    this.library.func('void fftwf_set_timelimit(double)')(PLANNING_LIMIT_SECONDS);
    if (!this.wisdomPath) return planWith(FFTW_MEASURE);
    this.library.func('int fftwf_import_wisdom_from_filename(const char *)')(this.wisdomPath);
    const remembered = planWith(FFTW_MEASURE | FFTW_WISDOM_ONLY);
    if (remembered) return remembered;
    const measured = planWith(FFTW_MEASURE);
    this.saveWisdom(this.wisdomPath);
    return measured;
  }

  private saveWisdom(path: string): void {
    const partialPath = `${path}.${process.pid}`;
    try {
      mkdirSync(dirname(partialPath), { recursive: true });
      this.library.func('int fftwf_export_wisdom_to_filename(const char *)')(partialPath);
      renameSync(partialPath, path);
    } catch {
      // With no writable cache the next start only has to measure again.
    }
  }

  private destroyPlans(): void {
    const destroy = this.library.func('void fftwf_destroy_plan(void *plan)');
    withPlannerLock(() => this.plans.forEach((plan) => destroy(plan)));
    this.plans.clear();
  }
}

export type FftwSearch = { fftw: Fftw; problem?: undefined } | { fftw?: undefined; problem: string };

let search: FftwSearch | undefined;

/** FFTW, or the reason for doing without. `WAVELOOM_FFTW` is a path to the library, or `off`. */
export function findFftw(): FftwSearch {
  return (search ??= searchForFftw(process.env.WAVELOOM_FFTW));
}

function searchForFftw(setting: string | undefined): FftwSearch {
  if (setting === 'off') return { problem: 'WAVELOOM_FFTW is set to off' };
  for (const name of setting ? [setting] : LIBRARY_NAMES) {
    try {
      return { fftw: new Fftw(koffi.load(name)) };
    } catch {
      continue;
    }
  }
  if (setting) throw new InputError(`WAVELOOM_FFTW is "${setting}", which is not FFTW's libfftw3f`);
  return { problem: `${LIBRARY_NAMES[0]} was not found` };
}
