// The reference pulse of the PHYDYAS project, which GFDM knows as Martin's filter.

/** By overlap, the pulse's spectrum from its centre on, at steps of 1/overlap of a subcarrier. */
export const PHYDYAS_SPECTRA: Readonly<Record<number, readonly number[]>> = {
  3: [1, 0.91143783, 0.41143783],
  4: [1, 0.97195983, Math.SQRT1_2, 0.23514695],
};

/** The least and the most. */
export const PHYDYAS_OVERLAPS = [3, 4] as const;
export const DEFAULT_OVERLAP = 4;

/** It has overlap · fftSize + 1 taps. */
export function phydyasPulse(fftSize: number, overlap: number): Float64Array {
  const period = overlap * fftSize;
  return Float64Array.from({ length: period + 1 }, (_, n) =>
    PHYDYAS_SPECTRA[overlap]
      .slice(1)
      .reduce((sum, height, i) => sum + 2 * height * Math.cos(2 * Math.PI * (i + 1) * (n / period - 0.5)), 1),
  );
}
