// What each case of `waveloom bench` is held against.
import type { FftLoad } from './fft-bound.js';
import { gnuRadio, liquidDsp, ltfat, ourOfdmTransmitter, type Peer } from './peers.js';

export interface Comparison {
  readonly name: string;
  readonly peer?: Peer;
  /** A multiple of the peer's rate or, with no peer, a rate. */
  readonly least?: number;
  /** What the algorithm cannot do without. A receiver's search for frames is not counted. */
  readonly ffts?: readonly FftLoad[];
}

const REAL_TIME_20_MHZ_MSPS = 30.72;

/** With the normal prefix, 14 symbols last as long as 15 transforms. */
const ofdm = (size: number): FftLoad => ({ size, everySamples: (15 / 14) * size });

/** A transform of the whole block, and one across the 15 subsymbols of each active subcarrier. */
function gfdm(fftSize: number, subcarriers: number, guardSamples: number): FftLoad[] {
  const everySamples = 15 * fftSize + guardSamples;
  return [
    { size: 15 * fftSize, everySamples },
    { size: 15, everySamples, count: subcarriers },
  ];
}

const GFDM_5_MHZ = gfdm(128, 75, 36 + 28);
const FBMC = [{ size: 512, everySamples: 256 }];
const FMT = [{ size: 512, everySamples: 576 }];
/** Three subbands of OFDM at a quarter of the rate, a short transform for each, and one long one. */
const FC_MIXED = [
  ...[512, 256, 128].map((size) => ({ size, everySamples: 4 * ofdm(size).everySamples })),
  { size: 512, everySamples: 1536, count: 3 },
  { size: 2048, everySamples: 1536 },
];
/** The Zak transform of the signal, its inverse on four times as many coefficients, and a transform of each frame. */
const GABOR_LONG = [
  { size: 256, everySamples: 256, count: 1 + 4, float64: true },
  { size: 1024, everySamples: 256, float64: true },
];
const EIGHT_LINKS = [
  { size: 16, everySamples: 16 },
  { size: 128, everySamples: 16 * ofdm(128).everySamples, count: 8 },
];

export const COMPARISONS: readonly Comparison[] = [
  { name: 'ofdm-tx', peer: gnuRadio, least: 2, ffts: [ofdm(2048)] },
  {
    name: 'fc-tx',
    peer: gnuRadio,
    least: 2,
    ffts: [ofdm(2048), { size: 2048, everySamples: 1792, count: 2 }],
  },
  { name: 'nbiot-tx', peer: gnuRadio, least: 6 },
  { name: 'gfdm-tx', peer: ourOfdmTransmitter, least: 1 / 3, ffts: GFDM_5_MHZ },
  { name: 'gfdm-rx', peer: ourOfdmTransmitter, least: 1 / 5, ffts: GFDM_5_MHZ },
  { name: 'link-rx', peer: liquidDsp, least: 5, ffts: [ofdm(512)] },
  { name: 'ldpc-decode', least: 100 },
  { name: 'spectrum', peer: gnuRadio, least: 2, ffts: [{ size: 4096, everySamples: 4096 }] },
  { name: 'channelizer', peer: liquidDsp, least: 5, ffts: [{ size: 64, everySamples: 32 }] },
  { name: 'gabor-long', peer: ltfat, least: 1, ffts: GABOR_LONG },
  { name: 'excision', least: 2 * REAL_TIME_20_MHZ_MSPS, ffts: [{ size: 1024, everySamples: 384, count: 2 }] },
  { name: 'fbmc-tx', ffts: FBMC },
  { name: 'fmt-tx', ffts: FMT },
  { name: 'link-tx-20mhz', least: 4 * REAL_TIME_20_MHZ_MSPS, ffts: [ofdm(2048)] },
  { name: 'fc-mixed-tx', least: 2 * REAL_TIME_20_MHZ_MSPS, ffts: FC_MIXED },
  { name: 'link-rx-20mhz', least: REAL_TIME_20_MHZ_MSPS, ffts: [ofdm(2048)] },
  { name: 'gfdm-link-rx', least: REAL_TIME_20_MHZ_MSPS, ffts: gfdm(512, 317, 144 + 112) },
  { name: 'fbmc-link-rx', least: REAL_TIME_20_MHZ_MSPS, ffts: FBMC },
  { name: 'fmt-link-rx', least: REAL_TIME_20_MHZ_MSPS, ffts: FMT },
  { name: 'nbiot-link-rx' },
  { name: 'channelizer-links', least: REAL_TIME_20_MHZ_MSPS, ffts: EIGHT_LINKS },
];
