// Inner loops of the channel models.
import { defineKernel, requireLength } from '../../native/kernel.js';
import { complexCount } from '../complex.js';

export const SINUSOIDS_PER_SUM = 64;

const sumSinusoidsKernel = defineKernel(
  'void wl_sum_sinusoids(uint32_t *phases, const uint32_t *steps, float *sums, int count)',
  (phases: Uint32Array, steps: Uint32Array, sums: Float32Array, count: number): void => {
    for (let k = 0; k < count; k++) {
      let real = 0;
      let imaginary = 0;
      for (let i = k * SINUSOIDS_PER_SUM; i < (k + 1) * SINUSOIDS_PER_SUM; i++) {
        const angle = (2 * Math.PI * phases[i]) / 2 ** 32;
        real += Math.cos(angle);
        imaginary += Math.sin(angle);
        phases[i] += steps[i];
      }
      sums[2 * k] = real;
      sums[2 * k + 1] = imaginary;
    }
  },
);

/** Fills each complex sum from its own run of unit phasors, then advances them. A turn is 2^32. */
export function sumSinusoids(phases: Uint32Array, steps: Uint32Array, sums: Float32Array): void {
  const count = complexCount(sums);
  requireLength('phases', phases, count * SINUSOIDS_PER_SUM);
  requireLength('steps', steps, count * SINUSOIDS_PER_SUM);
  sumSinusoidsKernel.run(phases, steps, sums, count);
}

const applyCarrierKernel = defineKernel(
  'void wl_apply_carrier(float *samples, const float *carrier, float real, float imaginary, int count)',
  (samples: Float32Array, carrier: Float32Array, real: number, imaginary: number, count: number): void => {
    for (let i = 0; i < 2 * count; i += 2) {
      const turnedReal = samples[i] * carrier[i] - samples[i + 1] * carrier[i + 1];
      const turnedImaginary = samples[i] * carrier[i + 1] + samples[i + 1] * carrier[i];
      samples[i] = turnedReal * real - turnedImaginary * imaginary;
      samples[i + 1] = turnedReal * imaginary + turnedImaginary * real;
    }
  },
);

/** samples[n] ·= carrier[n] · e^(j2π · phase). */
export function applyCarrier(samples: Float32Array, carrier: Float32Array, phaseTurns: number): void {
  requireLength('carrier', carrier, samples.length);
  const angle = 2 * Math.PI * phaseTurns;
  applyCarrierKernel.run(samples, carrier, Math.cos(angle), Math.sin(angle), complexCount(samples));
}

const skewQuadratureKernel = defineKernel(
  'void wl_skew_quadrature(float *samples, float from_real, float from_imaginary, int count)',
  (samples: Float32Array, fromReal: number, fromImaginary: number, count: number): void => {
    for (let i = 0; i < 2 * count; i += 2) {
      samples[i + 1] = samples[i] * fromReal + samples[i + 1] * fromImaginary;
    }
  },
);

/** Replaces each imaginary part with a mixture of both parts. */
export function skewQuadrature(samples: Float32Array, fromReal: number, fromImaginary: number): void {
  skewQuadratureKernel.run(samples, fromReal, fromImaginary, complexCount(samples));
}

/** Adding this pushes the fraction out of a float64, which rounds ties to even as the native code does. */
const ROUNDING_BIAS = 1.5 * 2 ** 52;

const roundToBitsKernel = defineKernel(
  'void wl_round_to_bits(float *values, float steps, int floats)',
  (values: Float32Array, steps: number, floats: number): void => {
    for (let i = 0; i < floats; i++) {
      const code = values[i] > -1 ? Math.min(values[i] * steps, steps - 1) : -steps;
      values[i] = (code + ROUNDING_BIAS - ROUNDING_BIAS) / steps;
    }
  },
);

/** Rounds in place to the levels of a two's-complement converter of up to 22 bits, whose full scale is 1. */
export function roundToBits(values: Float32Array, bits: number): void {
  roundToBitsKernel.run(values, 2 ** (bits - 1), values.length);
}
