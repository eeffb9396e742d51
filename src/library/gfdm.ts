// `waveloom/gfdm`: bare GFDM for several users and several antennas. docs/gfdm.md describes it.
import { checkSettings } from '../config/validate.js';
import { Type } from '../support/bundled/typebox.js';
import { Settings } from '../support/schema.js';
import { burstModem, type GfdmModem } from '../waveforms/gfdm/burst-modem.js';
import { gfdm } from '../waveforms/gfdm/index.js';
import { MAX_SUBCARRIERS, type SubcarrierRange } from '../waveforms/gfdm/lattice.js';
import { GfdmSettings as ProfileSettings, SubcarrierRanges } from '../waveforms/gfdm/settings.js';
import { gfdmUsers } from '../waveforms/gfdm/users.js';

export type {
  DemodulationOptions,
  GfdmModem,
  SeparationOptions,
  SymbolEstimates,
} from '../waveforms/gfdm/burst-modem.js';
export type { SubcarrierRange } from '../waveforms/gfdm/lattice.js';

/** The keys of a profile's `waveform`, but for `type` and `design`. */
export interface GfdmSettings extends Omit<ProfileSettings, 'design' | 'subcarrierSpacingHz'> {
  readonly subcarrierSpacingHz?: number;
}

const ModemSettings = Settings(Type.Omit(ProfileSettings, ['design']).properties);
const UsersArguments = Type.Object({
  settings: Settings(Type.Omit(ModemSettings, ['subcarriers']).properties),
  allocations: Type.Array(SubcarrierRanges, { minItems: 1, maxItems: MAX_SUBCARRIERS }),
});

export function createGfdmModem(settings: GfdmSettings): GfdmModem {
  const checked = checkSettings(Type.Object({ settings: ModemSettings }), { settings }, 'createGfdmModem');
  return burstModem(gfdm.create(checked.settings));
}

/** A modem for each user, on its own subcarriers of one lattice. Users whose pulses would overlap are refused. */
export function createGfdmUsers(
  settings: Omit<GfdmSettings, 'subcarriers'>,
  allocations: readonly (readonly SubcarrierRange[])[],
): GfdmModem[] {
  const checked = checkSettings(UsersArguments, { settings, allocations }, 'createGfdmUsers');
  return gfdmUsers(checked.settings, checked.allocations).map(burstModem);
}
