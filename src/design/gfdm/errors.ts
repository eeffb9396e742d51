import type { GfdmEqualiser } from '../../waveforms/gfdm/equaliser.js';

/** What a receiver that knows the channel leaves, before unbiasing, for symbols of unit power. */
export function meanSquareError(equaliser: GfdmEqualiser, gains: Float32Array, noisePower: number): number {
  equaliser.setChannel(gains, new Float32Array(gains.length / 2).fill(noisePower));
  const { biases, precisions } = equaliser;
  return (
    biases.reduce((sum, bias, i) => sum + (1 - bias) ** 2 + bias ** 2 / precisions[i], 0) / biases.length
  );
}
