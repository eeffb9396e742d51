import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../support/paths.js';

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

export async function createProgram(commandName: string = ''): Promise<Command> {
  const manifest = readFileSync(packagePath('package.json'), 'utf8');
  const { description, version } = JSON.parse(manifest) as { description: string; version: string };
  const program = new Command('waveloom').description(description).version(version).exitOverride();
  const loaders = Object.hasOwn(COMMANDS, commandName) ? [COMMANDS[commandName]] : Object.values(COMMANDS);
  for (const load of loaders) program.addCommand((await load()).copyInheritedSettings(program));
  markRequiredFlags(program);
  return program;
}

/** Commander's help would not tell them from the others. */
function markRequiredFlags({ options, commands }: Command): void {
  for (const option of options) if (option.mandatory) option.description += ' (required)';
  commands.forEach(markRequiredFlags);
}
