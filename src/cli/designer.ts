// What the subcommands of `waveloom design` share.
import { basename } from 'node:path';
import type { Command } from 'commander';
import { writeDesignFile } from '../config/design-file.js';
import { checkPlotPath, writePlot } from '../plot/file.js';
import { InputError } from '../support/errors.js';
import { checkOutputPath, type OutputOptions } from '../support/files.js';
import { forceOption, jsonOption } from './arguments.js';
import { formatTable, Progress, report, type ReportOptions } from './output.js';

export interface DesignOutcome {
  /** The content of the file, as the waveform's schema has it. */
  readonly design: object;
  /** What was reached: the keys of the JSON report, and the file's `metrics`. */
  readonly metrics: object;
  /** The same for people, as rows of a label and a value. */
  readonly summary: readonly (readonly [string, string])[];
  /** If a target was missed: which, by how much, and what would help. */
  readonly shortfall?: string;
  /** Draws the design as SVG text, for a subcommand that has `plotOption`. */
  readonly figure?: () => string;
}

/** `total` is left out where the number of steps is not known beforehand. */
export type DesignProgress = (done: number, total?: number) => void;

interface SharedOptions extends ReportOptions, OutputOptions {
  readonly out?: string;
  readonly plot?: string;
}

/** Completes a subcommand, which has its own flags already and whose name is the kind of design that it makes. */
export function designerCommand<Options>(
  command: Command,
  design: (options: Options, onProgress: DesignProgress) => DesignOutcome,
): Command {
  return command
    .option('--out <file.json>', 'the design file to write; without it, the result is only reported')
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(async (options: Options & SharedOptions) => {
      if (options.out !== undefined) checkDesignPath(options.out, options);
      if (options.plot !== undefined) checkPlotPath(options.plot, options);
      const progress = new Progress('Designing');
      let outcome: DesignOutcome;
      try {
        outcome = design(options, (done, total) => progress.update(done, total));
      } finally {
        progress.clear();
      }
      if (options.plot !== undefined && outcome.figure)
        await writePlot(options.plot, outcome.figure(), options);
      deliver(command.name(), outcome, options);
    });
}

function checkDesignPath(path: string, options: OutputOptions): void {
  if (!/\.json$/i.test(path)) throw new InputError(`cannot write ${path}: a design's name must end in .json`);
  checkOutputPath(path, options);
}

function deliver(
  kind: string,
  { design, metrics, summary, shortfall }: DesignOutcome,
  options: SharedOptions,
): void {
  const { out } = options;
  const reached = shortfall === undefined;
  if (reached && out !== undefined) {
    writeDesignFile(out, { kind, command: commandLine(out), metrics, design }, options);
  }
  report(options, { ...metrics, reached }, formatTable(summary));
  if (!reached) throw new Error(`the target was not reached, so no design is written: ${shortfall}`);
}

/** The command as it was typed, less what does not shape the design, such as the folder that it went to. */
function commandLine(out: string): string {
  const words = process.argv
    .slice(2)
    .filter(
      (word, i, all) =>
        !/^--(force|json|(out|plot)(=.*)?)$/s.test(word) && !/^--(out|plot)$/.test(all[i - 1]),
    );
  return ['waveloom', ...words, '--out', basename(out)].map(quoteForShell).join(' ');
}

function quoteForShell(word: string): string {
  return /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
