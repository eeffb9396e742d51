// The blocks that the soak adds to the demo's receiver. The daemon loads them as it would a user's own.
import { defineBlock, Settings, Type } from 'waveloom/block';

export const auditor = defineBlock({
  name: 'auditor',
  description:
    "Checks the samples that arrive, and the gaps that are tagged, against the radio's time stamps",
  settings: Settings({}),
  inputs: { in: 'samples' },
  outputs: {},
  counters: { unaccountedSamples: 'By how much the stamps have differed from the count, either way' },
  gauges: {
    made: 'Samples from the first stamp to the last, by their times',
    delivered: 'Those that arrived',
    missing: 'Those that gap tags owned up to',
    frequencyHz: 'The centre frequency at the last stamp',
  },
  prepare: (_, context) => ({ setup: context.stream('in').sampleRateHz }),

  create(sampleRateHz, { inputs: { in: input }, meters }) {
    let firstNs;
    let [delivered, missing, difference] = [0, 0, 0];
    return {
      work() {
        const samples = input.peek();
        if (!samples) return input.ended ? 'finished' : 'continue';
        const { timeNs, gapItems = 0, frequencyHz } = input.tags;
        missing += gapItems;
        if (timeNs !== undefined) {
          firstNs ??= timeNs;
          const made = Math.round((Number(timeNs - firstNs) * sampleRateHz) / 1e9);
          meters.add('unaccountedSamples', Math.abs(made - delivered - missing - difference));
          difference = made - delivered - missing;
          for (const [name, value] of Object.entries({ made, delivered, missing, frequencyHz })) {
            if (value !== undefined) meters.set(name, value);
          }
        }
        delivered += samples.length / 2;
        input.consume();
        return 'continue';
      },
    };
  },
});

export const saboteur = defineBlock({
  name: 'saboteur',
  description: 'Holds up its worker, or fails, once after each change of its settings',
  settings: Settings({ stallMs: Type.Number({ default: 0 }), fails: Type.Boolean({ default: false }) }),
  inputs: { in: 'samples' },
  outputs: {},

  create({ stallMs, fails }, { inputs: { in: input } }) {
    return {
      work() {
        if (fails) throw new Error('sabotage');
        if (stallMs > 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, stallMs);
        stallMs = 0;
        if (input.peek()) input.consume();
        return input.ended ? 'finished' : 'continue';
      },
    };
  },
});
