import { extname } from 'node:path';
import type { Levels } from '../dsp/kernels/conversion.js';
import { InputError } from '../support/errors.js';
import { quote, suggestName } from '../support/names.js';

/** Float, signed or unsigned, and the number of bits. */
const VALUE_TYPES = ['f32', 's16', 's8', 'u8', 'f64', 's32', 's24', 'u32', 'u16'] as const;
export type ValueType = (typeof VALUE_TYPES)[number];

/** How one sample is stored: complex (I then Q) or real, its type of value, and `_be` if it is big-endian. */
export type SampleFormat = `${'c' | 'r'}${ValueType | `${Exclude<ValueType, 's8' | 'u8' | 's24'>}_be`}`;

/** The usual formats, which are written as well as read. */
export const SAMPLE_FORMATS = ['cf32', 'cs16', 'cs8', 'cu8'] as const satisfies SampleFormat[];
export type WrittenFormat = (typeof SAMPLE_FORMATS)[number];

export const READABLE_FORMATS = ['c', 'r'].flatMap((kind) => [
  ...VALUE_TYPES.map((type) => `${kind}${type}`),
  ...VALUE_TYPES.filter((type) => !/8|24/.test(type)).map((type) => `${kind}${type}_be`),
]) as readonly SampleFormat[];

/** Samples converted at a time: enough to make a system call cheap, few enough to stay in the cache. */
export const CONVERSION_SAMPLES = 1 << 15;

/** What other programs call a format, where their spelling follows no rule. */
const ALIASES = new Map<string, SampleFormat>([
  ['cfile', 'cf32'],
  ['complex', 'cf32'],
  ['c16', 'cs16'],
  ['c8', 'cs8'],
  ['complex32s', 'cs16'],
  ['complex32u', 'cu16'],
  ['complex16s', 'cs8'],
  ['complex16u', 'cu8'],
]);

export interface FormatFacts {
  readonly isComplex: boolean;
  readonly valueType: ValueType;
  readonly valueBytes: number;
  readonly isBigEndian: boolean;
}

export function factsOf(format: SampleFormat): FormatFacts {
  const valueType = format.slice(1).replace('_be', '') as ValueType;
  return {
    isComplex: format.startsWith('c'),
    valueType,
    valueBytes: Number(valueType.slice(1)) / 8,
    isBigEndian: format.endsWith('_be'),
  };
}

/** The size of one sample of every channel. */
export function frameBytesOf(format: SampleFormat, channelCount: number): number {
  const { isComplex, valueBytes } = factsOf(format);
  return (isComplex ? 2 : 1) * valueBytes * channelCount;
}

export function sigmfDatatypeOf(format: SampleFormat): string {
  const { valueBytes, isBigEndian } = factsOf(format);
  return `${format.replace('s', 'i')}${valueBytes > 1 && !isBigEndian ? '_le' : ''}`;
}

/** The format with this name, in either case: ours (`cs16`), SigMF's (`ci16_le`), UHD's (`sc16`) or an alias. */
export function findSampleFormat(name: string): SampleFormat | undefined {
  const spelling = name
    .toLowerCase()
    .replace(/^([fsu])c(?=\d)/, 'c$1')
    .replace(/^([cr])i(?=\d)/, '$1s')
    // A byte order means nothing for single bytes, but some programs write one.
    .replace(/_le$|(?<=8)_be$/, '');
  return ALIASES.get(spelling) ?? READABLE_FORMATS.find((format) => format === spelling);
}

export function parseSampleFormat(name: string): SampleFormat {
  const format = findSampleFormat(name);
  if (format) return format;
  const hint = suggestName(name, SAMPLE_FORMATS) || suggestName(name, READABLE_FORMATS);
  throw new InputError(
    `${quote(name)} is not a sample format${hint}: use one of ${SAMPLE_FORMATS.join(', ')}, or a SigMF datatype`,
  );
}

/** No real format goes by an extension: `.rf64`, for one, is a kind of WAV. */
export function formatOfExtension(path: string): SampleFormat | undefined {
  const format = findSampleFormat(extname(path).slice(1));
  return format && factsOf(format).isComplex ? format : undefined;
}

export function isWrittenFormat(format: SampleFormat): format is WrittenFormat {
  return SAMPLE_FORMATS.some((written) => written === format);
}

export function bytesOf(values: Float32Array | Levels): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}
