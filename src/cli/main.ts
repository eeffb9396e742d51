#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../support/errors.js';
import { FLAG_NAMES, useSettingNames } from '../support/setting-names.js';
import { Progress, warn } from './output.js';
import { createProgram } from './program.js';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

try {
  const program = await createProgram(process.argv[2]);
  // Garbage is short-lived here, yet over a long run V8 would let it take 70 MB more.
  // V8 resets the first flag when a worker starts, so the daemon's nursery does grow, to 32 MiB.
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=50');
  // A job of the daemon reports to someone who gave keys, not flags.
  if (!Progress.observer) useSettingNames(FLAG_NAMES);
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  } else {
    warn(process.env.WAVELOOM_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error));
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
}
