import { Command } from 'commander';
import { loadBareProfile } from '../../config/profiles.js';
import { complexCount } from '../../dsp/complex.js';
import { openRecording } from '../../recording/index.js';
import { SymbolModulator } from '../../waveforms/symbol-modulator.js';
import { forceOption, jsonOption } from '../arguments.js';
import { profileOption } from '../link-options.js';
import { report, type ReportOptions } from '../output.js';
import { formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { readToEnd } from '../signal-input.js';
import { SignalOutput, type SignalOutputOptions } from '../signal-output.js';

interface ModulateOptions extends SignalOutputOptions, ReportOptions {
  readonly profile: string;
  readonly in: string;
}

export function modulateCommand(): Command {
  return new Command('modulate')
    .description('turn symbols into the bare waveform, with no framing')
    .addOption(profileOption())
    .requiredOption('--in <symbols.cf32>', 'the symbols, lowest frequency first')
    .requiredOption('--out <recording>', 'the recording to write')
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(modulate);
}

function modulate(options: ModulateOptions): void {
  const { waveform } = loadBareProfile(options.profile);
  const reader = openRecording(options.in, { fallbackFormat: 'cf32', fallbackRateHz: waveform.sampleRateHz });
  const output = new SignalOutput(options, waveform);
  const modulator = new SymbolModulator(waveform, (samples) => output.write(samples));
  let symbols = 0;
  readToEnd(reader, 'Modulating', (chunk) => {
    modulator.push(chunk);
    symbols += complexCount(chunk);
  });
  modulator.finish();
  const written = output.close();
  const { gain } = waveform;
  const delaySamples = (waveform.delaySamples * written.sampleRate) / waveform.sampleRateHz;
  report(
    options,
    { symbols, ...written, delaySamples, gain },
    `Modulated ${symbols} symbols into ${written.samples} samples (gain ${gain.toPrecision(6)}, delay ${Number(delaySamples.toFixed(1))} samples).`,
  );
}
