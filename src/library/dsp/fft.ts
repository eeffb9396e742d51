import { createFft as createInnerFft } from '../../dsp/fft/index.js';
import { requireChoice, requireComplex } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';

export interface Fft {
  readonly size: number;
  /** Each array holds `size` complex values, and they may be one array. */
  run(input: Float32Array, output: Float32Array): void;
}

/** An unnormalised DFT of any size up to 2²⁴. Forward has e^(−j2πkn/N), and inverse e^(+j2πkn/N). */
export function createFft(size: number, direction: 'forward' | 'inverse'): Fft {
  requireChoice('direction', direction, ['forward', 'inverse']);
  const fft = createInnerFft(size, direction);
  const check = (name: string, values: Float32Array): void => {
    requireComplex(name, values);
    if (values.length !== 2 * size)
      throw new InputError(`${name} must hold ${size} complex values, not ${values.length / 2}`);
  };
  return {
    size,
    run(input, output) {
      check('input', input);
      check('output', output);
      fft.run(input, output);
    },
  };
}
