// Schemas and values put into words, for error messages.
import type { TSchema } from '../support/bundled/typebox.js';
import { formatFrequency } from '../support/frequency.js';
import { quote } from '../support/names.js';
import { designKindOf } from '../waveforms/design-setting.js';

export function isHertz(schema: TSchema): boolean {
  return schema['x-unit'] === 'Hz';
}

/** The variants of a union, and of the unions in it. Any other schema is its own only variant. */
export function variantsOf(schema: TSchema): TSchema[] {
  return schema.anyOf ? (schema.anyOf as TSchema[]).flatMap(variantsOf) : [schema];
}

/** What a schema allows, to follow "must be". */
export function describeSchema(schema: TSchema): string {
  if ('const' in schema) return describeValue(schema.const);
  if (schema.anyOf) return listAlternatives(variantsOf(schema).map(describeSchema));
  const designKind = designKindOf(schema);
  if (designKind) return `the path of a file from "waveloom design ${designKind}"`;
  switch (schema.type) {
    case 'integer':
    case 'number':
      return describeNumber(schema);
    case 'string':
      return `text${describeCount(schema.minLength, schema.maxLength, 'character')}${describePattern(schema)}`;
    case 'array':
      return `a list${describeCount(schema.minItems, schema.maxItems, schema.uniqueItems ? 'distinct item' : 'item')}`;
    case 'object':
      return `a mapping${describeCount(schema.minProperties, schema.maxProperties, 'key') || ' of keys to values'}`;
    case 'boolean':
      return 'true or false';
    case 'null':
      return 'null';
    default:
      return 'a value';
  }
}

/** What was given, to follow "not". */
export function describeValue(value: unknown): string {
  if (value === null || value === undefined) return 'empty';
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return `a list of ${counted(value.length, 'item')}`;
  return typeof value === 'object' ? 'a mapping' : String(value);
}

function listAlternatives(alternatives: readonly string[]): string {
  const distinct = [...new Set(alternatives)];
  return distinct.length > 1 ? `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}` : distinct[0];
}

function describeNumber(schema: TSchema): string {
  const show = (value: number): string => (isHertz(schema) ? formatFrequency(value) : String(value));
  const bound = (words: string, value: number | undefined): string[] =>
    value === undefined ? [] : [`${words} ${show(value)}`];
  const range =
    schema.minimum !== undefined && schema.maximum !== undefined
      ? [`from ${show(schema.minimum)} to ${show(schema.maximum)}`]
      : [...bound('no less than', schema.minimum), ...bound('no more than', schema.maximum)];
  const limits = [
    ...bound('above', schema.exclusiveMinimum),
    ...range,
    ...bound('below', schema.exclusiveMaximum),
    ...bound('divisible by', schema.multipleOf),
  ];
  const noun = schema.type === 'integer' ? 'a whole number' : 'a number';
  return `${isHertz(schema) ? 'a frequency (like 1920000, 1.92e6 or 1.92MHz)' : noun} ${limits.join(' and ')}`.trim();
}

function describePattern(schema: TSchema): string {
  return schema.pattern ? ` that matches ${schema.pattern}` : '';
}

function describeCount(fewest: number | undefined, most: number | undefined, noun: string): string {
  if (most === undefined) {
    if (fewest) return ` of at least ${counted(fewest, noun)}`;
    return noun.startsWith('distinct') ? ` of ${noun}s` : '';
  }
  if (fewest === most) return ` of ${counted(most, noun)}`;
  return ` of ${fewest ? `${fewest} to` : 'at most'} ${counted(most, noun)}`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
