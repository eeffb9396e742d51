import { loadMask } from '../config/masks.js';
import { loadProfile } from '../config/profiles.js';
import { allocationOf, requireRateFor } from '../measure/allocation.js';
import { EmissionMeter } from '../measure/emission.js';
import { measureMask } from '../measure/mask.js';
import { PaprMeter } from '../measure/papr.js';
import { defineBlock } from '../pipeline/block.js';
import { PathSetting } from '../pipeline/marks.js';
import { Type } from '../support/bundled/typebox.js';
import { powerToDb } from '../support/decibels.js';
import { Settings } from '../support/schema.js';
import { IntervalSeconds, meterByInterval } from './meter-interval.js';
import { ProfileName } from './profile-setting.js';

export const emissionMeter = defineBlock({
  name: 'emission-meter',
  description: "Measures a profile's leakage and peak power, and never holds its source back",
  module: import.meta.url,
  settings: Settings({
    profile: ProfileName,
    mask: Type.Optional(
      PathSetting('mask', {
        description: 'A built-in spectrum mask, or a YAML file relative to the base directory',
      }),
    ),
    intervalSeconds: IntervalSeconds,
  }),
  inputs: { in: 'samples' },
  outputs: {},
  gauges: {
    powerDbfs: 'The mean power, leaving out samples of zero',
    ccdfPaprDb: 'The power that one sample in 10,000 exceeds, over the mean',
    leakageDb: 'The density outside the channel over that in band, on the worse side',
    aclrDb: 'The adjacent channel leakage ratio, on the worse side',
    scrDb: 'The spectral confinement ratio, on the worse side',
    maskMarginDb: 'The least room under the mask, as far as the sample rate shows it',
  },
  monitor: true,

  prepare({ profile, mask, intervalSeconds }, context) {
    const { sampleRateHz } = context.stream('in');
    const allocation = allocationOf(loadProfile(profile, context.baseDirectory).waveform);
    requireRateFor(allocation, sampleRateHz);
    return {
      setup: {
        sampleRateHz,
        allocation,
        mask: mask === undefined ? undefined : loadMask(mask, context.baseDirectory),
        intervalSamples: Math.ceil(intervalSeconds * sampleRateHz),
      },
    };
  },

  create({ sampleRateHz, allocation, mask, intervalSamples }, { inputs, meters }) {
    const emission = new EmissionMeter(sampleRateHz, allocation);
    const papr = new PaprMeter();
    return meterByInterval(inputs.in, intervalSamples, {
      push(samples) {
        emission.push(samples);
        papr.push(samples);
      },
      markGap: () => emission.markGap(),
      publish() {
        if (emission.averages === 0) return;
        const { spectrum, leakage, aclr, scr } = emission.read();
        meters.set('powerDbfs', powerToDb(papr.meanPower));
        meters.set('ccdfPaprDb', papr.levelDb());
        meters.set('leakageDb', leakage.worseDb);
        meters.set('aclrDb', aclr.worseDb);
        meters.set('scrDb', scr.worseDb);
        if (mask) meters.set('maskMarginDb', measureMask(spectrum, mask).marginDb);
        emission.reset();
        papr.reset();
      },
    });
  },
});
