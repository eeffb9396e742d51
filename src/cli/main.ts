#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../support/errors.js';
import { packagePath } from '../support/paths.js';
import { FLAG_NAMES, useSettingNames } from '../support/setting-names.js';
import { Progress, warn } from './output.js';

const EXIT_FAILED = 1;
const EXIT_BAD_INPUT = 2;

/** Loading a command takes time, so only the one that is named is loaded. Help and suggestions need them all. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  serve: async () => (await import('./commands/serve.js')).serveCommand(),
  doctor: async () => (await import('./commands/doctor.js')).doctorCommand(),
  radios: async () => (await import('./commands/radios.js')).radiosCommand(),
  profiles: async () => (await import('./commands/profiles.js')).profilesCommand(),
  tx: async () => (await import('./commands/tx.js')).txCommand(),
  rx: async () => (await import('./commands/rx.js')).rxCommand(),
  record: async () => (await import('./commands/record.js')).recordCommand(),
  play: async () => (await import('./commands/play.js')).playCommand(),
  modulate: async () => (await import('./commands/modulate.js')).modulateCommand(),
  demodulate: async () => (await import('./commands/demodulate.js')).demodulateCommand(),
  simulate: async () => (await import('./commands/simulate.js')).simulateCommand(),
  analyze: async () => (await import('./commands/analyze.js')).analyzeCommand(),
  extract: async () => (await import('./commands/cut.js')).extractCommand(),
  excise: async () => (await import('./commands/cut.js')).exciseCommand(),
  convert: async () => (await import('./commands/convert.js')).convertCommand(),
  scan: async () => (await import('./commands/scan.js')).scanCommand(),
  measure: async () => (await import('./commands/measure.js')).measureCommand(),
  compare: async () => (await import('./commands/compare.js')).compareCommand(),
  channelize: async () => (await import('./commands/channelize.js')).channelizeCommand(),
  nbiot: async () => (await import('./commands/nbiot.js')).nbiotCommand(),
  design: async () => (await import('./commands/design.js')).designCommand(),
  bench: async () => (await import('./commands/bench.js')).benchCommand(),
};

async function createProgram(commandName: string): Promise<Command> {
  const manifest = readFileSync(packagePath('package.json'), 'utf8');
  const { description, version } = JSON.parse(manifest) as { description: string; version: string };
  const program = new Command('waveloom').description(description).version(version).exitOverride();
  const loaders = Object.hasOwn(COMMANDS, commandName) ? [COMMANDS[commandName]] : Object.values(COMMANDS);
  for (const load of loaders) program.addCommand((await load()).copyInheritedSettings(program));
  return program;
}

try {
  const program = await createProgram(process.argv[2]);
  // Garbage is short-lived here, yet over a long run V8 would let it take 70 MB more.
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
