import { createFft64 } from '../../dsp/fft/index.js';
import type { OqamPulses } from '../../waveforms/fbmc/pulses.js';
import { attenuationDb, stopBandEnergy, suppressionDb, type PrototypeMetrics } from '../prototype/metrics.js';

/** The stop band starts at the centre of the next subcarrier. */
export function oqamMetrics(pulses: OqamPulses, fftSize: number): PrototypeMetrics {
  return {
    attenuationDb: attenuationDb(pulses.even, 1 / fftSize),
    stopBandEnergy: stopBandEnergy(pulses.even, 1 / fftSize),
    ...oqamOrthogonality(pulses, fftSize),
    delaySamples: pulses.even.length - 1,
  };
}

/** The errors that one real symbol of 1 leaves in every slot of every subcarrier: the largest, and their sum. */
export function oqamOrthogonality(
  { even, odd = even, phaseOrigin }: OqamPulses,
  fftSize: number,
): Pick<PrototypeMetrics, 'reconstructionError' | 'sirDb'> {
  const fft = createFft64(fftSize, 'forward');
  const bins = new Float64Array(2 * fftSize);
  const reach = Math.floor((2 * (even.length - 1)) / fftSize);
  let reconstructionError = 0;
  let interference = 0;
  for (let slot = -reach; slot <= reach; slot++) {
    const shift = (slot * fftSize) / 2;
    [even, odd].forEach((received, parity) => {
      bins.fill(0);
      even.forEach((tap, n) => (bins[2 * (n % fftSize)] += tap * (received[n - shift] ?? 0)));
      fft.run(bins, bins);
      for (let k = parity; k < fftSize; k += 2) {
        const angle = 2 * Math.PI * ((k * phaseOrigin) / fftSize + (slot & 1) / 4);
        const seen = bins[2 * k] * Math.cos(angle) - bins[2 * k + 1] * Math.sin(angle);
        const error = seen - Number(slot === 0 && k === 0);
        reconstructionError = Math.max(reconstructionError, Math.abs(error));
        interference += error ** 2;
      }
    });
  }
  return { reconstructionError, sirDb: suppressionDb(interference) };
}
