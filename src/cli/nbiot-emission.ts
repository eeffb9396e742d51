// The emission check that `nbiot check` and `design nbiot-lut` share.
import type { Command } from 'commander';
import { loadMask } from '../config/masks.js';
import { loadProfile, type Profile } from '../config/profiles.js';
import { MAX_EVM_PERCENT, MAX_OCCUPIED_HZ, measureEmission } from '../design/nbiot-lut/emission.js';
import type { EmissionFigures } from '../design/nbiot-lut/emission.js';
import { MAX_LEVEL_DB } from '../measure/mask.js';
import { InputError } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import { isNbiot, type NbiotWaveform } from '../waveforms/nbiot/index.js';
import { numberArgument } from './arguments.js';

export interface EmissionOptions {
  readonly profile: string;
  readonly mask: string;
  readonly powerDbm?: number;
  readonly backoffDb?: number;
}

export interface EmissionVerdict {
  readonly metrics: EmissionFigures & { readonly passes: boolean; readonly unconfirmed: readonly string[] };
  readonly summary: readonly (readonly [string, string])[];
}

const DEFAULT_MASK = 'nbiot-unconfirmed';

export function addEmissionOptions(command: Command): Command {
  return command
    .option('--profile <name or file>', 'an NB-IoT profile', 'nbiot-12tone')
    .option('--mask <name or file>', 'a spectrum mask in dBm', DEFAULT_MASK)
    .option(
      '--power-dbm <level>',
      'transmit power (default: 21 to 23, by tones)',
      numberArgument(-MAX_LEVEL_DB, MAX_LEVEL_DB),
    )
    .option(
      '--backoff-db <level>',
      'add an amplifier that saturates this far above the mean',
      numberArgument(-20, 60),
    );
}

export function loadNbiotProfile(reference: string): Profile & { readonly waveform: NbiotWaveform } {
  const { waveform, ...profile } = loadProfile(reference);
  if (!isNbiot(waveform)) throw new InputError(`${profile.name} is not an NB-IoT profile; try nbiot-12tone`);
  return { ...profile, waveform };
}

export function judgeEmission(waveform: NbiotWaveform, options: EmissionOptions): EmissionVerdict {
  const mask = loadMask(options.mask);
  if (mask.transmitPowerDbm === undefined) throw new InputError('--mask must have limits in dBm');
  const figures = measureEmission(waveform, {
    mask,
    powerDbm: options.powerDbm,
    backoffDb: options.backoffDb,
  });
  const { powerDbm, maskMarginDb, occupiedBandwidthHz, inBandMarginDb, evmPercent } = figures;
  const checks = [
    {
      label: 'Mask margin',
      value: `${maskMarginDb.toFixed(1)} dB at ${powerDbm} dBm`,
      passes: maskMarginDb >= 0,
      isConfirmed: options.mask !== DEFAULT_MASK,
    },
    {
      label: 'Occupied bandwidth',
      value: `${(occupiedBandwidthHz / 1e3).toFixed(1)} kHz of ${formatFrequency(MAX_OCCUPIED_HZ)}`,
      passes: occupiedBandwidthHz < MAX_OCCUPIED_HZ,
      isConfirmed: true,
    },
    ...(inBandMarginDb === null
      ? []
      : [
          {
            label: 'In-band margin',
            value: `${inBandMarginDb.toFixed(1)} dB`,
            passes: inBandMarginDb >= 0,
            isConfirmed: false,
          },
        ]),
    {
      label: 'EVM',
      value: `${evmPercent.toFixed(1)}% of ${MAX_EVM_PERCENT}%`,
      passes: evmPercent <= MAX_EVM_PERCENT,
      isConfirmed: true,
    },
  ];
  const passes = checks.every((check) => check.passes);
  const unconfirmed = checks
    .filter(({ isConfirmed }) => !isConfirmed)
    .map(({ label }) => label.toLowerCase());
  const rows = checks.map(({ label, value, passes, isConfirmed }): [string, string] => [
    label,
    `${value}: ${passes ? 'passes' : 'fails'}${isConfirmed ? '' : ' an unconfirmed limit'}`,
  ]);
  return {
    metrics: { ...figures, passes, unconfirmed },
    summary: [...rows, ['Verdict', `${passes ? 'passes' : 'fails'}; this is not a conformance test`]],
  };
}
