import { Command } from 'commander';
import { loadProfile } from '../../config/profiles.js';
import { comparisonFigure } from '../../plot/comparison-figure.js';
import { checkPlotPath, writePlot } from '../../plot/file.js';
import { InputError } from '../../support/errors.js';
import type { OutputOptions } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { forceOption, jsonOption, plotOption } from '../arguments.js';
import { formatFigure, formatMse } from '../figures.js';
import { formatTable, Progress, report, type ReportOptions } from '../output.js';
import {
  TRIAL_MCS,
  TRIAL_PACKET_BYTES,
  tryProfiles,
  type Trial,
  type TrialFigures,
} from '../profile-trial.js';

interface CompareOptions extends ReportOptions, OutputOptions {
  readonly plot?: string;
}

type Columns = Readonly<Record<string, (figures: TrialFigures) => string>>;

const MAX_PROFILES = 64;

/** These are the same on every machine, so they also go in the plot. */
const SIGNAL_COLUMNS: Columns = {
  Bandwidth: ({ occupiedBandwidthHz }) => formatFrequency(occupiedBandwidthHz),
  Leakage: ({ leakageDb }) => formatFigure(leakageDb, 'dB'),
  SCR: ({ scrDb }) => formatFigure(scrDb, 'dB'),
  EVM: ({ evmPercent }) => formatFigure(evmPercent, '%', 2),
  'Edge MSE': ({ edgeMseDb }) => formatMse(edgeMseDb),
  'PAPR, 0.01%': ({ ccdfPaprDb }) => formatFigure(ccdfPaprDb, 'dB'),
  Latency: ({ latencySeconds }) => formatFigure(1e6 * latencySeconds, 'µs', 0),
};
const ALL_COLUMNS: Columns = {
  ...SIGNAL_COLUMNS,
  Transmit: ({ txMsps }) => formatFigure(txMsps, 'MS/s', 0),
  Receive: ({ rxMsps }) => formatFigure(rxMsps, 'MS/s', 0),
};

export function compareCommand(): Command {
  return new Command('compare')
    .description('set the leakage, EVM, PAPR, latency and speed of profiles side by side')
    .argument('<profiles...>', 'built-in profiles or YAML files')
    .addOption(plotOption('the spectra together'))
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(compare);
}

async function compare(names: string[], options: CompareOptions): Promise<void> {
  if (names.length > MAX_PROFILES) {
    throw new InputError(`at most ${MAX_PROFILES} profiles can be compared at once, not ${names.length}`);
  }
  if (options.plot !== undefined) checkPlotPath(options.plot, options);
  const trials = runTrials(names);
  const list = trials.map(({ figures }) => figures);
  const rows = list.map((figures) => [figures.name, ...cellsOf(ALL_COLUMNS, figures)]);
  report(options, list, formatTable([['Profile', ...Object.keys(ALL_COLUMNS)], ...rows]));
  if (options.plot !== undefined) await writePlot(options.plot, draw(trials), options);
}

function runTrials(names: readonly string[]): Trial[] {
  const profiles = names.map((name) => loadProfile(name));
  const progress = new Progress('Comparing');
  try {
    return tryProfiles(profiles, (done, total) => progress.update(done, total));
  } finally {
    progress.clear();
  }
}

function cellsOf(columns: Columns, figures: TrialFigures): string[] {
  return Object.values(columns).map((format) => format(figures));
}

function draw(trials: readonly Trial[]): string {
  const exception = trials.every(({ followsMcs }) => followsMcs)
    ? ''
    : ', or at the MCS that a profile fixes';
  return comparisonFigure({
    title: 'Transmitted spectra',
    subtitle: `Packets of ${TRIAL_PACKET_BYTES} bytes, back to back, at ${TRIAL_MCS.name}${exception}`,
    columns: Object.keys(SIGNAL_COLUMNS),
    entries: trials.map(({ figures, spectrum, allocation }) => ({
      name: figures.name,
      spectrum,
      allocation,
      cells: cellsOf(SIGNAL_COLUMNS, figures),
    })),
  });
}
