import type { Radio } from '../radio/radio.js';
import { isSameRate, type StreamProperties } from '../stream/ports.js';
import { InputError } from '../support/errors.js';
import { formatFrequency } from '../support/frequency.js';
import { quote } from '../support/names.js';
import type { Feeder, PlanContext } from './block.js';
import type { FileClaims } from './file-claims.js';

export function createPlanContext(
  arriving: ReadonlyMap<string, StreamProperties>,
  files: FileClaims,
  radios: ReadonlyMap<string, Radio>,
  feeders: ReadonlyMap<string, Feeder> = new Map(),
): PlanContext {
  return {
    baseDirectory: files.baseDirectory,
    inputs: [...feeders.keys()],
    inputFile: (path) => files.input(path),
    outputFile: (path, overwrite) => files.output(path, overwrite),
    feeder: (input) => feeders.get(input),
    stream(input) {
      const stream = arriving.get(input);
      if (!stream) throw new InputError(`no sample rate is known at "${input}"`);
      return stream;
    },
    requireRate(input, sampleRateHz, user) {
      const arrivingHz = this.stream(input).sampleRateHz;
      if (isSameRate(arrivingHz, sampleRateHz)) return;
      const [has, needs] = [arrivingHz, sampleRateHz].map((rateHz) => formatFrequency(rateHz, 'S/s'));
      throw new InputError(`input "${input}" arrives at ${has}, but ${user} runs at ${needs}`);
    },
    radio(name) {
      const radio = radios.get(name);
      if (radio) return radio;
      const known =
        radios.size > 0 ? `the radios are ${[...radios.keys()].join(', ')}` : 'none is configured';
      throw new InputError(`there is no radio ${quote(name)}; ${known}`);
    },
  };
}
