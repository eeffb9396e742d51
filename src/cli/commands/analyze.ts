import { Command } from 'commander';
import { surveySignal, type Survey } from '../../measure/survey.js';
import { checkPlotPath, writePlot } from '../../plot/file.js';
import { describeAnalysis, drawAnalysis, summariseAnalysis } from '../analysis.js';
import { forceOption, jsonOption, plotOption } from '../arguments.js';
import { formatTable, Progress, report, warn, type ReportOptions } from '../output.js';
import type { CaptureOptions } from '../radio/capture.js';
import { addRadioOptions, durationOption, radioOption, samplesOption } from '../radio/options.js';
import { describeRadioReport } from '../radio/report.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { ppmOption, trueClockOf } from '../signal-input.js';
import { openSubject } from '../subject.js';

interface AnalyzeOptions extends Partial<CaptureOptions>, ReportOptions {
  readonly plot?: string;
}

const DEFAULT_RADIO_SECONDS = 0.25;

export function analyzeCommand(): Command {
  const command = new Command('analyze')
    .description("measure the power and bandwidth of a recording or a radio's signal, and plot its spectrum")
    .argument('[recording]', 'a raw, WAV or SigMF recording, or - for standard input')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption('the channel to plot, of the recording or the radio, from 0'))
    .addOption(ppmOption())
    .addOption(plotOption('the spectrum and spectrogram'))
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(analyze);
  return addRadioOptions(command, radioOption(), [
    durationOption(`how much signal to take (default: ${DEFAULT_RADIO_SECONDS})`),
    samplesOption(),
  ]);
}

async function analyze(path: string | undefined, options: AnalyzeOptions): Promise<void> {
  const { plot } = options;
  // A radio should not be run for a plot that cannot be written.
  if (plot !== undefined && options.radio) checkPlotPath(plot, options);
  const { title, reader, radio } = await openSubject(path, options, DEFAULT_RADIO_SECONDS);
  const progress = new Progress('Analysing');
  let surveys: Survey[];
  try {
    if (plot !== undefined) checkPlotPath(plot, options);
    surveys = surveySignal(reader, {
      spectrogramChannel: plot === undefined ? undefined : reader.channel,
      onProgress: (done) => progress.update(done, reader.sampleCount),
    });
  } finally {
    progress.clear();
    reader.close();
  }
  // A radio has corrected its own clock.
  const clock = trueClockOf(reader, radio ? 0 : options.ppm);
  const analysis = summariseAnalysis(reader, surveys, clock);
  analysis.warnings.forEach(warn);
  report(
    options,
    { ...analysis, radio },
    formatTable([...describeAnalysis(analysis), ...(radio ? describeRadioReport(radio) : [])]),
  );
  if (plot !== undefined)
    await writePlot(plot, drawAnalysis(title, analysis, surveys[reader.channel], clock), options);
}
