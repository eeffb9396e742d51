import { Command, Option } from 'commander';
import { complexCount } from '../../dsp/complex.js';
import { clockErrorPpm, type Cell } from '../../measure/cells/cell.js';
import { planScan } from '../../measure/cells/plan.js';
import { CellScanner } from '../../measure/cells/scanner.js';
import { RAT_NAMES, RATS, type Rat } from '../../measure/cells/technology.js';
import type { RecordingReader } from '../../recording/index.js';
import { InputError } from '../../support/errors.js';
import { formatFrequency } from '../../support/frequency.js';
import { jsonOption, parsedBy, timeSpanArgument, type TimeSpan } from '../arguments.js';
import { formatTable, report, warn, type ReportOptions } from '../output.js';
import type { CaptureOptions } from '../radio/capture.js';
import { addRadioOptions, durationOption, radioOption, samplesOption } from '../radio/options.js';
import { describeRadioReport } from '../radio/report.js';
import { channelOption, formatOption, frequencyOption, rateOption } from '../recording-options.js';
import { Conditioner, ppmOption, readToEnd, trueClockOf } from '../signal-input.js';
import { openSubject } from '../subject.js';
import { skipToSpan } from '../time-span.js';

interface ScanOptions extends Partial<CaptureOptions>, ReportOptions {
  readonly rat?: readonly Rat[];
  readonly time?: TimeSpan;
}

interface Scan {
  readonly cells: readonly Cell[];
  readonly ppm: number | null;
  readonly sampleRate: number;
  readonly frequency: number | null;
  readonly startSeconds: number;
  readonly searchedSeconds: number;
  /** Of the whole recording. */
  readonly durationSeconds: number | null;
  readonly warnings: readonly string[];
}

const UNKNOWN_FIELDS = { duplex: null, prefix: null, frameSample: null, frequencyHz: null, ppm: null };

export function scanCommand(): Command {
  const command = new Command('scan')
    .description("find the LTE, NR and NB-IoT cells in a recording or a radio's signal")
    .argument('[recording]', 'a raw, WAV or SigMF recording, or - for standard input')
    .option('--rat <names>', `what to look for: ${RATS.join(', ')}, or a list (default: all)`, parseRats)
    .addOption(
      new Option(
        '--time <from:to>',
        'the seconds to search, such as 1:1.5, or 0: for all (default: 0.2 at most)',
      )
        .argParser(timeSpanArgument)
        .conflicts('radio'),
    )
    .addOption(formatOption())
    .addOption(rateOption())
    .addOption(frequencyOption())
    .addOption(channelOption('the channel to search, of the recording or the radio, from 0'))
    .addOption(ppmOption())
    .addOption(jsonOption())
    .action(scan);
  return addRadioOptions(command, radioOption(), [
    durationOption('how much signal to take (default: 0.2 at most)'),
    samplesOption(),
  ]);
}

function parseRats(text: string, earlier: readonly Rat[] = []): Rat[] {
  const parseRat = parsedBy((name): Rat => {
    const rat = RATS.find((known) => known === name.toLowerCase().replace(/[\s-]/g, ''));
    if (!rat) throw new InputError(`It must be ${RATS.join(', ')}, or several with commas between.`);
    return rat;
  });
  return [...new Set([...earlier, ...text.split(',').map(parseRat)])];
}

async function scan(path: string | undefined, options: ScanOptions): Promise<void> {
  const { rat: rats = RATS, rate = 1 } = options;
  const { reader, radio } = await openSubject(path, options, planScan(rate, rats).stretchSeconds);
  const result = search(reader, rats, options);
  const cells = result.cells.map((cell) => Object.assign({ ...cell }, UNKNOWN_FIELDS, cell));
  const rows = [...summarise(result), ...(radio ? describeRadioReport(radio) : [])];
  report(options, { ...result, cells, radio }, `${tabulate(result.cells)}\n\n${formatTable(rows)}`);
}

function search(reader: RecordingReader, rats: readonly Rat[], { time, radio, ppm = 0 }: ScanOptions): Scan {
  const { sampleRateHz, sampleCount, captures } = reader;
  const plan = planScan(sampleRateHz, rats);
  const warnings = [...plan.warnings];
  const { startSample, endSample } = skipToSpan(reader, time);
  let limit = time || radio ? endSample - startSample : Math.ceil(plan.stretchSeconds * sampleRateHz);
  const frequencyHz = captures.findLast((capture) => capture.startSample <= startSample)?.frequencyHz;
  const retune = captures.find(
    (capture) => capture.startSample > startSample && capture.frequencyHz !== frequencyHz,
  );
  if (retune && retune.startSample < startSample + limit) {
    limit = retune.startSample - startSample;
    warnings.push(
      `the search ends at ${retune.startSample / sampleRateHz} s, where the recording is retuned`,
    );
  }
  const scanner = new CellScanner({ sampleRateHz, rats, frequencyHz, firstSample: startSample });
  // A radio has corrected its own clock.
  const clock = trueClockOf({ sampleRateHz, frequencyHz }, radio ? 0 : ppm);
  const conditioning = { outputRateHz: sampleRateHz, bandwidthHz: plan.widthHz };
  const conditioner = new Conditioner(clock, conditioning, (samples) => scanner.push(samples));
  let searched = 0;
  const consume = (samples: Float32Array): void => {
    searched += complexCount(samples);
    conditioner.push(samples);
  };
  readToEnd(reader, 'Scanning', consume, limit);
  conditioner.flush();
  if (searched === 0) warnings.push('the recording holds no samples');
  warnings.forEach(warn);
  const cells = scanner
    .finish()
    .map((cell) => (cell.ppm === undefined ? cell : { ...cell, ppm: Number((cell.ppm + ppm).toFixed(2)) }));
  return {
    cells,
    ppm: clockErrorPpm(cells) ?? null,
    sampleRate: sampleRateHz,
    frequency: frequencyHz ?? null,
    startSeconds: startSample / sampleRateHz,
    searchedSeconds: searched / sampleRateHz,
    durationSeconds: sampleCount === undefined ? null : sampleCount / sampleRateHz,
    warnings: [...reader.warnings, ...warnings],
  };
}

function tabulate(cells: readonly Cell[]): string {
  if (cells.length === 0) return 'No cell was found.';
  const rows = cells.map((cell) => [
    RAT_NAMES[cell.rat],
    String(cell.pci),
    `${(cell.offsetHz / 1000).toFixed(2)} kHz`,
    cell.frequencyHz === undefined ? '' : `${cell.frequencyHz / 1e6} MHz`,
    describeMode(cell),
    String(cell.syncSample),
    `${cell.powerDbfs.toFixed(1)} dBFS`,
    `${cell.snrDb.toFixed(1)} dB`,
  ]);
  return formatTable([
    ['Cell', 'PCI', 'Offset', 'Frequency', 'Mode', 'Sync sample', 'Power', 'SNR'],
    ...rows,
  ]);
}

function describeMode({ duplex, prefix, subcarrierSpacingHz }: Cell): string {
  if (!duplex) return formatFrequency(subcarrierSpacingHz);
  return `${duplex.toUpperCase()}${prefix === 'extended' ? ', extended prefix' : ''}`;
}

function summarise({
  cells,
  ppm,
  frequency,
  startSeconds,
  searchedSeconds,
  durationSeconds,
}: Scan): string[][] {
  const seconds = (value: number): number => Number(value.toFixed(4));
  const endSeconds = startSeconds + searchedSeconds;
  const rest = durationSeconds === null ? '' : ` of ${seconds(durationSeconds)} s`;
  const advice = seconds(endSeconds) < seconds(durationSeconds ?? 0) ? '; --time chooses' : '';
  const unknown =
    frequency === null ? 'not known without --frequency' : 'not known: no cell is on its raster';
  return [
    ['Searched', `${seconds(startSeconds)} to ${seconds(endSeconds)} s${rest}${advice}`],
    ...(cells.length === 0 ? [] : [['Clock error', ppm === null ? unknown : `--ppm ${ppm}`]]),
  ];
}
