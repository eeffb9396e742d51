export const PORT_KINDS = ['samples', 'packets', 'spectra'] as const;
export type PortKind = (typeof PORT_KINDS)[number];

/** A chunk of interleaved complex samples, the bytes of one packet, or the dB values of one spectrum. */
export type Payload<Kind extends PortKind> = Kind extends 'packets' ? Uint8Array : Float32Array;

/** The size of what payloads are counted in: a sample, a byte, a bin. */
export const ELEMENT_BYTES: Record<PortKind, number> = { samples: 8, packets: 1, spectra: 4 };

/** 64 KiB: a chunk is still in the cache when the next block takes it. */
export const CHUNK_SAMPLES = 8192;
export const MAX_PACKET_BYTES = 65536;
export const MAX_BINS = 65536;
/** The most cells in one record of a constellation. */
export const CONSTELLATION_CELLS = 512;

/** What is known of a stream of samples or spectra before it starts. */
export interface StreamProperties {
  readonly sampleRateHz: number;
  /** The centre frequency; 0 at baseband or when unknown. */
  readonly frequencyHz: number;
  /** The length of each spectrum. */
  readonly bins?: number;
  /** Where each bin lies, from the centre frequency. Without it, the bins divide the sample rate evenly. */
  readonly offsetsHz?: readonly number[];
}

/** Rates within 1 ppm are one rate, written with more or fewer digits. */
export function isSameRate(oneHz: number, otherHz: number): boolean {
  return Math.abs(oneHz / otherHz - 1) < 1e-6;
}

export function payloadView<Kind extends PortKind>(
  kind: Kind,
  buffer: ArrayBufferLike,
  byteOffset: number,
  byteLength: number,
): Payload<Kind> {
  const view =
    kind === 'packets'
      ? new Uint8Array(buffer, byteOffset, byteLength)
      : new Float32Array(buffer, byteOffset, byteLength / 4);
  return view as Payload<Kind>;
}

/** Streams count samples one by one, and packets and spectra whole. */
export function itemsIn(kind: PortKind, payloadBytes: number): number {
  return kind === 'samples' ? payloadBytes / ELEMENT_BYTES.samples : 1;
}
