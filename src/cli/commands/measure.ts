import { Command } from 'commander';
import { builtInMaskNames, loadMask, type NamedMask } from '../../config/masks.js';
import { loadProfile, type Profile } from '../../config/profiles.js';
import { allocationOf, subcarrierOffsetsHz } from '../../measure/allocation.js';
import { EmissionMeter } from '../../measure/emission.js';
import { MAX_LEVEL_DB, measureMask, type MaskReading } from '../../measure/mask.js';
import { PaprMeter } from '../../measure/papr.js';
import { PowerMeter } from '../../measure/power.js';
import { checkPlotPath, writePlot } from '../../plot/file.js';
import { measurementFigure } from '../../plot/measurement-figure.js';
import { openRecording } from '../../recording/index.js';
import { powerToDb } from '../../support/decibels.js';
import { InputError } from '../../support/errors.js';
import type { OutputOptions } from '../../support/files.js';
import { formatFrequency } from '../../support/frequency.js';
import { forceOption, jsonOption, plotOption, numberArgument } from '../arguments.js';
import { formatFigure, formatMse, signalFigures, type SignalFigures } from '../figures.js';
import { profileOption } from '../link-options.js';
import { formatTable, report, warn, type ReportOptions } from '../output.js';
import { measureErrors, type RecordedErrors } from '../recording-errors.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { recordingHints, titleOf, type RecordingOptions } from '../recording-options.js';
import { Conditioner, ppmOption, readToEnd, trueClockOf } from '../signal-input.js';

interface MeasureOptions extends RecordingOptions, ReportOptions, OutputOptions {
  readonly profile: string;
  readonly symbols?: string;
  readonly mask?: string;
  readonly powerDbm?: number;
  readonly ppm?: number;
  readonly plot?: string;
}

interface Meters {
  readonly samples: number;
  readonly sampleRate: number;
  readonly emission: EmissionMeter;
  readonly papr: PaprMeter;
  readonly errors: RecordedErrors;
}

interface MaskVerdict extends Pick<MaskReading, 'marginDb' | 'offsetHz' | 'complete'> {
  readonly name: string;
}

interface Measurement extends SignalFigures {
  readonly sampleRate: number;
  readonly samples: number;
  readonly powerDbfs: number;
  readonly frames: number | null;
  readonly mask: MaskVerdict | null;
  readonly subcarrierMseDb: readonly number[] | null;
}

export function measureCommand(): Command {
  return new Command('measure')
    .description("measure a recording's EVM, leakage, ACLR, SCR and PAPR, and check it against a mask")
    .argument('<recording>', 'a recording of the profile, or - for standard input')
    .addOption(profileOption())
    .option('--symbols <symbols.cf32>', 'what "modulate" was given; without it, the EVM is that of frames')
    .option('--mask <name or file>', `spectrum mask: ${builtInMaskNames().join(', ')}, or a YAML file`)
    .option(
      '--power-dbm <level>',
      'transmit power, for a mask in dBm',
      numberArgument(-MAX_LEVEL_DB, MAX_LEVEL_DB),
    )
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption())
    .addOption(ppmOption())
    .addOption(plotOption('the spectrum, peaks and errors'))
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(measure);
}

async function measure(path: string, options: MeasureOptions): Promise<void> {
  const profile = loadProfile(options.profile);
  const mask = chooseMask(options);
  if (options.plot !== undefined) checkPlotPath(options.plot, options);
  const { samples, sampleRate, emission, papr, errors } = runMeters(path, profile, options);
  const emitted = emission.read();
  const { spectrum } = emitted;
  const masked = mask && { name: mask.name, ...measureMask(spectrum, mask) };
  if (masked?.complete === false)
    warn('the mask reaches past half the sample rate; that part was not checked');

  const subcarrierMseDb = errors.reading && [...errors.reading.subcarrierDb];
  const measurement: Measurement = {
    sampleRate,
    samples,
    powerDbfs: powerToDb(papr.meanPower),
    ...signalFigures(emitted, papr, errors.reading),
    frames: errors.frames ?? null,
    mask: masked ? verdictOf(masked) : null,
    subcarrierMseDb: subcarrierMseDb ?? null,
  };
  report(options, measurement, formatTable(describe(measurement)));
  if (options.plot === undefined) return;

  const offsetsHz = subcarrierOffsetsHz(profile.waveform);
  const figure = measurementFigure({
    title: titleOf(path),
    subtitle: summarise(profile, measurement),
    spectrum,
    allocation: emission.allocation,
    mask: masked,
    papr,
    errors: subcarrierMseDb?.map((y, k) => ({ x: offsetsHz[k], y })),
  });
  await writePlot(options.plot, figure, options);
}

function chooseMask({ mask: name, powerDbm }: MeasureOptions): NamedMask | undefined {
  const mask = name === undefined ? undefined : loadMask(name);
  if (powerDbm === undefined) return mask;
  if (mask?.transmitPowerDbm === undefined)
    throw new InputError('--power-dbm needs a --mask whose limits are in dBm');
  return { ...mask, transmitPowerDbm: powerDbm };
}

/** The spectrum and the peaks are measured at the recording's own rate, which may show more than the profile's. */
function runMeters(path: string, profile: Profile, options: MeasureOptions): Meters {
  if (path === '-' && options.symbols === '-') {
    throw new InputError('the recording and --symbols cannot both be standard input');
  }
  const reader = openRecording(path, recordingHints(options, profile.waveform.sampleRateHz));
  const clock = trueClockOf(reader, options.ppm);
  const emission = new EmissionMeter(clock.sampleRateHz, allocationOf(profile.waveform));
  const papr = new PaprMeter();
  const errors = measureErrors(profile, clock.sampleRateHz, options.symbols);
  const power = new PowerMeter();
  // It only retunes: a resampler would cut off the edges, where the leakage is.
  const tuner = new Conditioner(clock, { outputRateHz: clock.sampleRateHz, bandwidthHz: 0 }, (chunk) => {
    for (const meter of [emission, papr, power, errors]) meter.push(chunk);
  });
  readToEnd(reader, 'Measuring', (chunk) => tuner.push(chunk));
  const { sampleCount: samples, invalidCount } = power;
  if (invalidCount > 0) {
    warn(
      `${invalidCount} samples are NaN, infinite or absurdly large; is the format really ${reader.format}?`,
    );
  }
  if (samples < emission.size) {
    throw new InputError(
      `measuring needs at least ${emission.size} samples, and the recording has ${samples}`,
    );
  }
  if (papr.sampleCount === 0)
    throw new InputError('the recording holds no signal, only zeros or invalid samples');
  return { samples, sampleRate: reader.sampleRateHz, emission, papr, errors: errors.finish() };
}

function verdictOf({ name, marginDb, offsetHz, complete }: MaskVerdict): MaskVerdict {
  return { name, marginDb, offsetHz, complete };
}

function describe(measurement: Measurement): string[][] {
  const { aclrDb, aclrCoverage, mseDb, frames, mask } = measurement;
  const coverage = `, over the ${Math.floor(100 * aclrCoverage)}% of the adjacent channels that the rate shows`;
  const errorRows = [
    ['EVM', formatFigure(measurement.evmPercent, '%', 2) + (frames ? `, over ${frames} frames` : '')],
    ['MSE', `${formatMse(mseDb)}, and ${formatMse(measurement.edgeMseDb)} at the edges`],
  ];
  return [
    ['Power', formatFigure(measurement.powerDbfs, 'dBFS')],
    ...(Number.isNaN(mseDb) ? [] : errorRows),
    ['Leakage', formatFigure(measurement.leakageDb, 'dB')],
    ['ACLR', formatFigure(aclrDb, 'dB') + (aclrCoverage > 0 && aclrCoverage < 1 ? coverage : '')],
    ['SCR', formatFigure(measurement.scrDb, 'dB')],
    [
      'PAPR',
      `${formatFigure(measurement.paprDb, 'dB')}, and ${formatFigure(measurement.ccdfPaprDb, 'dB')} at 0.01%`,
    ],
    ...(mask ? [['Mask', describeMask(mask)]] : []),
  ];
}

function describeMask({ name, marginDb, offsetHz, complete }: MaskVerdict): string {
  if (Number.isNaN(marginDb)) return `${name} not checked`;
  const verdict = marginDb < 0 ? 'fails' : complete ? 'passes' : 'passes, where visible,';
  const place = formatFrequency(Number(offsetHz.toPrecision(4)));
  return `${name} ${verdict} by ${Math.abs(marginDb).toFixed(1)} dB at ${place}`;
}

function summarise({ name }: Profile, { evmPercent, leakageDb, paprDb, mask }: Measurement): string {
  const facts = [
    name,
    `EVM ${formatFigure(evmPercent, '%', 2)}`,
    `leakage ${formatFigure(leakageDb, 'dB')}`,
    `PAPR ${formatFigure(paprDb, 'dB')}`,
    ...(mask ? [describeMask(mask)] : []),
  ];
  return facts.join(' · ');
}
