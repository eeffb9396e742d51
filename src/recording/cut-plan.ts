import { InputError, requireInteger } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import { settingName } from '../support/setting-names.js';
import { channelsFor, DECIMATED_FILL, fitChannels } from '../transforms/gabor/box-filter.js';
import { LEAST_CHANNELS, MOST_CHANNELS, MOST_DECIMATION } from '../transforms/gabor/box-filter.js';
import type { BoxFilterSettings, SampleBox } from '../transforms/gabor/box-filter.js';
import { placeBox, type Box } from './box.js';
import type { Derivation } from './marks.js';
import type { RecordingReader } from './reader.js';

export interface Cut extends Box {
  /** Whether the box is all that stays, or all that goes. */
  readonly action: 'extract' | 'excise';
  /** For `extract`: divides the rate, and centres the band. `auto` takes the largest power of two that fits. */
  readonly decimate?: number | 'auto';
  /** For `extract`: writes the time of the box alone. */
  readonly trim?: boolean;
  /** The least size of the window. By default it follows the shape of the box. */
  readonly windowSamples?: number;
}

export interface CutPlan {
  readonly box: SampleBox;
  /** Its box counts samples from `filterStart`. */
  readonly filter: BoxFilterSettings;
  /** The samples that go through the filter. It would leave the others as they are, or silent. */
  readonly filterStart: number;
  readonly filterEnd: number;
  /** The part that is written. */
  readonly derivation: Derivation;
}

/** Checks a cut, and settles all that it leaves open. It reads no samples. */
export function planCut(cut: Cut, reader: RecordingReader): CutPlan {
  const { action, trim = false, windowSamples } = cut;
  if (action === 'excise' && (trim || cut.decimate !== undefined)) {
    throw new InputError('excision keeps the rate and the length');
  }
  const box = placeBox(cut, reader);
  const { startSample, endSample, lower, upper } = box;
  const decimation = chooseDecimation(cut.decimate ?? 1, upper - lower, reader.sampleRateHz);
  const wanted = windowSamples ?? channelsFor(endSample - startSample, upper - lower);
  requireInteger(`the window (${settingName('windowSamples')})`, wanted, LEAST_CHANNELS, MOST_CHANNELS);
  const channels = fitChannels(wanted, decimation);

  const firstWritten = trim ? startSample : 0;
  const earliest = Math.max(0, startSample - channels);
  const filterStart = firstWritten + decimation * Math.trunc((earliest - firstWritten) / decimation);
  // An edge at the end of what is written would only fade the signal there.
  const timeEdges = {
    startSample: trim || startSample === 0 ? -Infinity : startSample - filterStart,
    endSample: trim || endSample === reader.sampleCount ? Infinity : endSample - filterStart,
  };
  return {
    box,
    filter: { box: { ...box, ...timeEdges }, keep: action === 'extract', channels, decimation },
    filterStart,
    filterEnd: endSample + channels,
    derivation: {
      startSample: firstWritten,
      endSample: trim ? endSample : (reader.sampleCount ?? Infinity),
      rateRatio: 1 / decimation,
      shiftHz: decimation > 1 && cut.band ? -(cut.band.lowerHz + cut.band.upperHz) / 2 : 0,
    },
  };
}

function chooseDecimation(asked: number | 'auto', bandwidth: number, sampleRateHz: number): number {
  const most = Math.max(1, Math.min(Math.floor(DECIMATED_FILL / bandwidth), MOST_DECIMATION));
  if (asked === 'auto') return 2 ** Math.floor(Math.log2(most));
  requireInteger(`the decimation (${settingName('decimate')})`, asked, 1, MOST_DECIMATION);
  if (asked <= most) return asked;
  throw new InputError(
    `a band of ${formatFrequency(bandwidth * sampleRateHz)} and its edges do not fit in ` +
      `${formatFrequency(sampleRateHz / asked, 'S/s')}; ${settingName('decimate')} can be at most ${most}`,
  );
}
