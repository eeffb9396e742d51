// Reads the core namespace of SigMF 1.2, as far as it bears on the samples, and keeps all other keys.
import { checkSettings } from '../../config/validate.js';
import { wrongArgument } from '../../support/arguments.js';
import { Type, type Static, type TObject } from '../../support/bundled/typebox.js';
import { InputError } from '../../support/errors.js';
import { nearestName, quote, suggestName } from '../../support/names.js';
import { Hertz } from '../../support/schema.js';
import { settingName } from '../../support/setting-names.js';
import type { Extent } from '../byte-source.js';
import { chooseFormat, layoutAs } from '../container.js';
import type { Fields, Layout, OpenedContainer, Opening } from '../container.js';
import { findSampleFormat, frameBytesOf, READABLE_FORMATS, sigmfDatatypeOf } from '../formats.js';

/** Some programs put numbers in quotes, and some write null for what they do not know. */
const QUOTABLE = { 'x-quotable': true };
const OptionalHertz = Type.Optional(Type.Union([Hertz(), Type.Null()]));
const Count = Type.Integer({ ...QUOTABLE, minimum: 0, default: 0 });

const Global = Type.Object({
  'core:datatype': Type.Optional(Type.String()),
  'core:sample_rate': OptionalHertz,
  'core:num_channels': Type.Integer({ ...QUOTABLE, minimum: 1, default: 1 }),
  'core:dataset': Type.Optional(Type.String()),
  'core:metadata_only': Type.Boolean({ default: false }),
  'core:offset': Count,
  'core:trailing_bytes': Count,
});
const CaptureSegment = Type.Object({
  'core:sample_start': Count,
  'core:frequency': OptionalHertz,
  'core:header_bytes': Count,
});
/** Programs that work in seconds leave fractions here, which is no reason to refuse the samples. */
const AnnotationSegment = Type.Object({
  'core:sample_start': Type.Number({ ...QUOTABLE, default: 0 }),
  'core:sample_count': Type.Optional(Type.Union([Type.Number(QUOTABLE), Type.Null()])),
});
const Metadata = Type.Object({
  global: Global,
  captures: Type.Array(CaptureSegment, { default: [] }),
  annotations: Type.Array(AnnotationSegment, { default: [] }),
});

const SECTIONS = { global: Global, capture: CaptureSegment, annotation: AnnotationSegment };

/** True of one pair of files alone, so never passed on to another. */
const KEYS_OF_THE_FILES = ['version', 'sha512', 'collection', 'data_doi', 'meta_doi'].map(
  (key) => `core:${key}`,
);

export class SigmfMetadata {
  private readonly content: Static<typeof Metadata>;

  constructor(
    value: unknown,
    private readonly name: string,
  ) {
    this.content = checkSettings(Metadata, value, name);
    this.content.captures.sort((a, b) => a['core:sample_start'] - b['core:sample_start']);
  }

  /** The name of the data file, which is beside the metadata, if it is not the usual one. */
  get dataset(): string | undefined {
    const dataset = this.content.global['core:dataset'];
    if (dataset === undefined || /^[^/\\\0]+$/.test(dataset)) return dataset;
    throw new InputError(
      `${this.name}: core:dataset must be a file's name with no folder, not ${quote(dataset)}`,
    );
  }

  get isMetadataOnly(): boolean {
    return this.content.global['core:metadata_only'];
  }

  describe(opening: Opening): Omit<OpenedContainer, 'source'> {
    const { global, captures, annotations } = this.content;
    const doubts = [
      ...misspellingsIn(global, Global),
      ...misspellingsIn(captures.at(0) ?? {}, CaptureSegment),
    ];
    for (const doubt of doubts) opening.warnings.add(`${this.name}: ${doubt}`);
    const origin = this.firstIndex();
    return {
      ...this.layout(opening, doubts),
      sampleRateHz: global['core:sample_rate'] ?? undefined,
      fields: otherFields(global, Global),
      captures: captures.map((capture) => ({
        startSample: capture['core:sample_start'] - origin,
        frequencyHz: capture['core:frequency'] ?? undefined,
        fields: otherFields(capture, CaptureSegment),
      })),
      annotations: annotations.map((annotation) => {
        const count = annotation['core:sample_count'] ?? undefined;
        return {
          startSample: Math.max(0, Math.round(annotation['core:sample_start'] - origin)),
          sampleCount: count && Math.max(0, Math.round(count)),
          fields: otherFields(annotation, AnnotationSegment),
        };
      }),
    };
  }

  /** Where the samples are in `data`, which is of `sizeBytes`: between the headers, and before the trailer. */
  *extentsIn(data: Extent, sizeBytes: number | undefined, layout: Layout): Generator<Extent> {
    const trailingBytes = this.content.global['core:trailing_bytes'];
    if (trailingBytes > 0 && sizeBytes === undefined) {
      throw new InputError(`${this.name}: a stream cannot have core:trailing_bytes`);
    }
    const end = data.start + (trailingBytes > 0 ? (sizeBytes ?? 0) - trailingBytes : data.length);
    const frameBytes = frameBytesOf(layout.format, layout.channelCount);
    let [start, sample] = [data.start, this.firstIndex()];
    for (const capture of this.content.captures.filter((each) => each['core:header_bytes'] > 0)) {
      const length = (capture['core:sample_start'] - sample) * frameBytes;
      if (start + length >= end) break;
      yield { start, length };
      start += length + capture['core:header_bytes'];
      sample = capture['core:sample_start'];
    }
    if (start < end) yield { start, length: end - start };
  }

  /** The standard counts samples from `core:offset`, but many programs count from 0 whatever it is. */
  private firstIndex(): number {
    const { global, captures, annotations } = this.content;
    const offset = global['core:offset'];
    const segments = captures.length > 0 ? captures : annotations;
    return segments.every((segment) => segment['core:sample_start'] >= offset) ? offset : 0;
  }

  private layout(opening: Opening, doubts: readonly string[]): Layout {
    const { 'core:datatype': datatype, 'core:num_channels': channelCount } = this.content.global;
    const stated = findSampleFormat(datatype ?? '');
    if (stated) return layoutAs(chooseFormat(this.name, stated, opening), { format: stated, channelCount });
    if (opening.format) return { format: opening.format, channelCount };
    const problem =
      datatype === undefined
        ? ['global.core:datatype is missing', ...doubts].join('; ')
        : `the datatype ${quote(datatype)} is not known${suggestName(datatype, READABLE_FORMATS.map(sigmfDatatypeOf))}`;
    throw new InputError(`${this.name}: ${problem}; give ${settingName('format')}`);
  }
}

/** Refuses fields that would contradict what a writer says of its own samples. */
export function checkFields(section: keyof typeof SECTIONS, fields: Fields | undefined): void {
  if (fields === undefined) return;
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields)) {
    throw wrongArgument('fields', 'a mapping of SigMF keys', fields);
  }
  const taken = Object.keys(fields).find((key) => Object.hasOwn(SECTIONS[section].properties, key));
  if (taken) throw new InputError(`fields cannot hold ${taken}, which follows from the samples and settings`);
}

function otherFields(segment: object, schema: TObject): Fields {
  const isKept = (key: string): boolean =>
    !Object.hasOwn(schema.properties, key) && !KEYS_OF_THE_FILES.includes(key);
  return Object.fromEntries(Object.entries(segment).filter(([key, value]) => isKept(key) && value !== null));
}

/** Unknown keys are allowed, so a slip in one that matters would otherwise pass in silence. */
function misspellingsIn(segment: object, schema: TObject): string[] {
  const bare = (key: string): string => key.replace(/^core:/i, '');
  return Object.keys(otherFields(segment, schema)).flatMap((key) => {
    const meant =
      !bare(key).includes(':') && nearestName(bare(key), Object.keys(schema.properties).map(bare));
    return meant ? [`${quote(key)} is not a key of SigMF (did you mean "core:${meant}"?)`] : [];
  });
}
