import { loadProfile } from '../config/profiles.js';
import { parseMcs } from '../link/mcs.js';
import { mcsOfSubband } from '../link/settings.js';
import { allocationOf } from '../measure/allocation.js';
import { defineBlock } from '../pipeline/block.js';
import type { RingReader } from '../stream/ring-reader.js';
import { InputError } from '../support/errors.js';
import { quote, suggestName } from '../support/names.js';
import { isFcMixed, type FcMixedWaveform } from '../waveforms/fc-mixed/index.js';
import { TransmitterSettings } from './profile-setting.js';
import { SubbandCarrier, type CarrierPlan } from './subband-carrier.js';

export const subbandTransmitter = defineBlock({
  name: 'subband-transmitter',
  description: 'Sends a stream of packets in each subband that "from" names',
  module: import.meta.url,
  settings: TransmitterSettings,
  inputs: {} as Record<string, 'packets'>,
  namedInputs: 'packets',
  outputs: { out: 'samples' },
  counters: { packets: 'Packets taken', bytes: 'The bytes in them' },

  prepare({ profile, mcs }, { baseDirectory, inputs }) {
    const { name, waveform } = loadProfile(profile, baseDirectory);
    if (!isFcMixed(waveform)) throw new InputError(`profile "${name}" has no subbands; use link-transmitter`);
    const names = waveform.subbands.map((subband) => subband.name);
    const unknown = inputs.find((input) => !names.includes(input));
    if (unknown !== undefined) {
      throw new InputError(
        `there is no subband ${quote(unknown)}${suggestName(unknown, names)}; choose from ${names.join(', ')}`,
      );
    }
    return {
      setup: { profile, baseDirectory, mcs: parseMcs(mcs) },
      streams: { out: { sampleRateHz: waveform.sampleRateHz, frequencyHz: 0 } },
      band: allocationOf(waveform),
    };
  },

  create(setup, { inputs, outputs: { out }, meters }) {
    const planOf = (
      { profile, baseDirectory, mcs }: typeof setup,
      readers: Record<string, RingReader>,
    ): CarrierPlan => {
      const { waveform, link } = loadProfile(profile, baseDirectory);
      const { bank, subbands } = waveform as FcMixedWaveform;
      const lanes = subbands
        .filter(({ name }) => Object.hasOwn(readers, name))
        .map((subband) => ({
          subband,
          input: readers[subband.name] as RingReader<'packets'>,
          mcs: mcsOfSubband(link, subband.name) ?? mcs,
        }));
      return { bank, lanes };
    };
    const carrier = new SubbandCarrier(planOf(setup, inputs), (payload) => {
      meters.add('packets');
      meters.add('bytes', payload.length);
    });
    let inBurst = false;

    return {
      work() {
        const room = out.reserve();
        if (!room) return 'continue';
        if (!carrier.poll()) return carrier.ended ? 'finished' : 'continue';
        const burstStart = !inBurst;
        const count = carrier.read(room);
        inBurst = carrier.poll();
        out.commit(count, { burstStart, burstEnd: !inBurst });
        return 'continue';
      },

      change(next, nextInputs) {
        const plan = planOf(next, nextInputs);
        return () => carrier.follow(plan);
      },
    };
  },
});
