import { Command } from 'commander';
import { loadBareProfile } from '../../config/profiles.js';
import { createRecording } from '../../recording/index.js';
import type { OutputOptions } from '../../support/files.js';
import { createDemodulator } from '../../waveforms/registry.js';
import { forceOption, jsonOption } from '../arguments.js';
import { profileOption } from '../link-options.js';
import { report, type ReportOptions } from '../output.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { ppmOption, SignalInput, type SignalInputOptions } from '../signal-input.js';

interface DemodulateOptions extends SignalInputOptions, OutputOptions, ReportOptions {
  readonly profile: string;
  readonly out: string;
}

export function demodulateCommand(): Command {
  return new Command('demodulate')
    .description('undo modulate: the bare waveform to symbols, with no synchronisation')
    .addOption(profileOption())
    .requiredOption('--in <recording>', 'the recording, which starts with a subframe')
    .requiredOption('--out <symbols.cf32>', 'where the symbols go')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption())
    .addOption(ppmOption())
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(demodulate);
}

function demodulate(options: DemodulateOptions): void {
  const { waveform } = loadBareProfile(options.profile);
  const { gain, sampleRateHz } = waveform;
  const demodulator = createDemodulator(waveform, (symbols) => writer.write(symbols));
  const input = new SignalInput(options, waveform, (samples) => demodulator.push(samples));
  const writer = createRecording(options.out, { sampleRateHz, format: 'cf32', force: options.force });
  input.run('Demodulating');
  demodulator.finish?.();
  writer.close();
  const symbols = writer.sampleCount;
  const delaySamples = (waveform.delaySamples * input.sampleRateHz) / sampleRateHz;
  report(options, { symbols, delaySamples, gain }, `Demodulated ${symbols} symbols.`);
}
