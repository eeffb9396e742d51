import { Command, Option } from 'commander';
import { loadProfile, type Profile } from '../../config/profiles.js';
import { checkSettings } from '../../config/validate.js';
import type { ChannelSettings, FadingSettings } from '../../dsp/channel/settings.js';
import { MODULATIONS } from '../../dsp/qam.js';
import { DEFAULT_MCS_NAME } from '../../link/mcs.js';
import { linkOf, linkSettingsFor } from '../../link/packet-link.js';
import { simulateLink } from '../../link/simulation/coded.js';
import type { ErrorRates, Trial } from '../../link/simulation/error-count.js';
import { simulateUncoded } from '../../link/simulation/uncoded.js';
import { checkPlotPath, writePlot } from '../../plot/file.js';
import { lineChart, type Series } from '../../plot/line-chart.js';
import { InputError, requireInRange } from '../../support/errors.js';
import type { OutputOptions } from '../../support/files.js';
import {
  forceOption,
  frequencyArgument,
  integerArgument,
  jsonOption,
  plotOption,
  numberArgument,
  parsedBy,
} from '../arguments.js';
import { chooseMcs, packetBytesOption, profileOption } from '../link-options.js';
import { formatTable, Progress, report, type ReportOptions } from '../output.js';

interface SimulateOptions extends ReportOptions, OutputOptions {
  readonly profile: string;
  readonly snr: readonly number[];
  readonly mcs: string;
  readonly packetBytes: number;
  readonly packets: number;
  readonly channelModel: 'awgn' | FadingSettings['model'];
  readonly delaySpreadNs?: number;
  readonly doppler?: number;
  readonly cfo?: number;
  readonly clockPpm?: number;
  readonly repetitions?: readonly number[];
  readonly seed: number;
  readonly plot?: string;
}

interface Curve {
  /** If `--repetitions` chose them. */
  readonly repetitions?: number;
  readonly points: readonly ErrorRates[];
}

const MAX_POINTS = 1000;
const MAX_SNR_DB = 100;

export function simulateCommand(): Command {
  return new Command('simulate')
    .description('measure error rates against SNR')
    .addOption(profileOption())
    .requiredOption('--snr <from:step:to>', 'SNRs in dB, such as 0:0.5:4, or one value', parsedBy(parseSweep))
    .option('--mcs <name>', 'such as 16qam-1/2; a modulation alone is sent uncoded', DEFAULT_MCS_NAME)
    .addOption(packetBytesOption())
    .option('--packets <n>', 'packets at each SNR', integerArgument(1, 1e8), 200)
    .addOption(
      new Option('--channel-model <name>', 'noise alone, or Rayleigh fading too')
        .choices(['awgn', 'flat', 'tdl-a', 'tdl-c'])
        .default('awgn'),
    )
    .option(
      '--delay-spread-ns <time>',
      'RMS delay spread of a TDL channel (default: 100)',
      numberArgument(0, 1e5),
    )
    .option('--doppler <frequency>', 'largest Doppler shift of a fading channel', frequencyArgument)
    .option('--cfo <frequency>', 'frequency offset', frequencyArgument)
    .option('--clock-ppm <offset>', 'sample clock offset', numberArgument(-1000, 1000))
    .option('--repetitions <list>', 'for NB-IoT, a curve for each, such as 1,4,16', parseRepetitions)
    .option('--seed <n>', 'chooses the data, the fading and the noise', integerArgument(0, 2 ** 32 - 1), 1)
    .addOption(plotOption('the curves'))
    .addOption(forceOption())
    .addOption(jsonOption())
    .action(simulate);
}

function parseSweep(text: string): number[] {
  const values = text.split(':').map(numberArgument(-MAX_SNR_DB, MAX_SNR_DB));
  if (values.length === 1) return values;
  const [from, step, to] = values;
  const points = Math.floor((to - from) / step + 1e-9) + 1;
  if (values.length !== 3 || !(points >= 1 && points <= MAX_POINTS)) {
    throw new InputError(
      `It must be from:step:to, with a step that leads there in at most ${MAX_POINTS} points.`,
    );
  }
  return Array.from({ length: points }, (_, i) => Number((from + i * step).toFixed(9)));
}

function parseRepetitions(text: string): number[] {
  return [...new Set(text.split(',').map(integerArgument(1, 128)))];
}

function withRepetitions(profile: Profile, repetitions: number | undefined): Profile {
  if (repetitions === undefined) return profile;
  const schema = linkSettingsFor(profile.waveform);
  if (!('repetitions' in schema.properties)) throw new InputError('--repetitions needs an NB-IoT profile');
  const changed = {
    ...profile,
    link: checkSettings(schema, { ...profile.link, repetitions }, '--repetitions'),
  };
  linkOf(changed);
  return changed;
}

async function simulate(options: SimulateOptions): Promise<void> {
  const { snr, packets, packetBytes, seed, plot } = options;
  const profile = loadProfile(options.profile);
  const variants = (options.repetitions ?? [undefined]).map((repetitions) => ({
    repetitions,
    run: chooseSimulation(withRepetitions(profile, repetitions), options),
  }));
  if (plot !== undefined) checkPlotPath(plot, options);
  const progress = new Progress('Simulating');
  let done = 0;
  const onProgress = (): void => progress.update(++done, packets * snr.length * variants.length);
  const curves = variants.map(({ repetitions, run }) => ({
    repetitions,
    points: snr.map((snrDb) => run({ snrDb, packets, packetBytes, seed, onProgress })),
  }));
  progress.clear();

  const list = curves.flatMap(({ repetitions, points }) =>
    points.map((point) => ({ repetitions, ...point })),
  );
  const rows = list.map(({ repetitions, snrDb, packetErrors, per, ber }) => [
    String(repetitions),
    String(snrDb),
    `${packetErrors}/${packets}`,
    per.toPrecision(3),
    ber.toExponential(2),
  ]);
  const table = [['Repetitions', 'SNR (dB)', 'Lost', 'PER', 'BER'], ...rows];
  report(options, list, formatTable(table.map((row) => row.slice(options.repetitions ? 0 : 1))));
  if (plot !== undefined) await writePlot(plot, draw(profile, options, curves), options);
}

function chooseSimulation(profile: Profile, options: SimulateOptions): (trial: Trial) => ErrorRates {
  const { channelModel: model, delaySpreadNs, doppler, cfo, clockPpm } = options;
  const { sampleRateHz } = profile.waveform;
  if (delaySpreadNs !== undefined && !model.startsWith('tdl'))
    throw new InputError('--delay-spread-ns needs a TDL --channel-model');
  if (doppler !== undefined && model === 'awgn')
    throw new InputError('--doppler needs a fading --channel-model');
  requireInRange('--cfo', cfo ?? 0, -sampleRateHz / 2, sampleRateHz / 2);
  const modulation = MODULATIONS.find((name) => name === options.mcs.toLowerCase());
  if (modulation) {
    if (options.repetitions) throw new InputError(`uncoded ${modulation} has no --repetitions`);
    if (model === 'awgn' && !cfo && !clockPpm)
      return (trial) => simulateUncoded(profile.waveform, modulation, trial);
    throw new InputError(
      `uncoded ${modulation} has no synchronisation, so it takes noise only; try ${modulation}-1/2`,
    );
  }
  const mcs = chooseMcs(profile, options.mcs);
  const delaySpreadSeconds = delaySpreadNs === undefined ? undefined : delaySpreadNs / 1e9;
  const channel: ChannelSettings = {
    frequencyOffsetHz: cfo,
    clockOffsetPpm: clockPpm,
    fading: model === 'awgn' ? undefined : { model, delaySpreadSeconds, dopplerHz: doppler },
  };
  return (trial) => simulateLink(profile, mcs, channel, trial);
}

function draw(profile: Profile, options: SimulateOptions, curves: readonly Curve[]): string {
  const seriesOf = (label: string, { points }: Curve, rate: 'per' | 'ber'): Series => ({
    label,
    points: points.map((point) => ({ x: point.snrDb, y: point[rate] })),
  });
  const isOwnMcs = options.mcs.includes('/') && !linkOf(profile).followsMcs;
  return lineChart({
    title: `${profile.name}, ${isOwnMcs ? 'its grant' : options.mcs}, ${options.packetBytes}-byte packets, ${options.channelModel.toUpperCase()}`,
    xLabel: 'SNR (dB)',
    yLabel: options.repetitions ? 'Packet error rate' : 'Error rate',
    yScale: 'logarithmic',
    zeroLabel: 'No errors',
    series: options.repetitions
      ? curves.map((curve) => seriesOf(`Sent ${curve.repetitions}×`, curve, 'per'))
      : [seriesOf('Packets', curves[0], 'per'), seriesOf('Bits', curves[0], 'ber')],
  });
}
