// Parsers for the values of flags. Commander adds the flag's name to their errors.
import { InvalidArgumentError, Option } from 'commander';
import { InputError, messageOf } from '../support/errors.js';
import { parseFrequencyHz } from '../support/frequency.js';
import { quote } from '../support/names.js';

export type ArgumentParser<T> = (text: string) => T;

export function parsedBy<T>(parse: ArgumentParser<T>): ArgumentParser<T> {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

export const frequencyArgument: ArgumentParser<number> = parsedBy(parseFrequencyHz);

export function numberArgument(lowest: number, highest: number): ArgumentParser<number> {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (value >= lowest && value <= highest) return value;
    throw new InvalidArgumentError(`It must be a number from ${lowest} to ${highest}.`);
  };
}

export function integerArgument(lowest: number, highest: number): ArgumentParser<number> {
  return (text) => {
    const value = numberArgument(lowest, highest)(text);
    if (Number.isInteger(value)) return value;
    throw new InvalidArgumentError('It must be a whole number.');
  };
}

/** Reads parts of the form `key=value`. */
export function parsePairs(parts: readonly string[], example: string): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const part of parts) {
    const split = part.indexOf('=');
    const key = part.slice(0, Math.max(split, 0)).trim();
    if (key === '') throw new InputError(`${quote(part)} is not a key and a value, such as ${example}`);
    if (pairs.has(key)) throw new InputError(`${quote(key)} is given twice`);
    pairs.set(key, part.slice(split + 1).trim());
  }
  return Object.fromEntries(pairs);
}

/** Seconds from the start of a recording. */
export interface TimeSpan {
  readonly startSeconds: number;
  readonly endSeconds: number;
}

/** Reads `A:B`, either of which may be left out. */
export function timeSpanArgument(text: string): TimeSpan {
  const parts = text.split(':').map((part) => part.trim());
  const [startSeconds, endSeconds] = [Number(parts[0]), parts[1] ? Number(parts[1]) : Infinity];
  if (parts.length === 2 && startSeconds >= 0 && startSeconds < endSeconds)
    return { startSeconds, endSeconds };
  throw new InvalidArgumentError('It must be a start and a later end in seconds, such as 0.5:2, 0.5: or :2.');
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as one JSON value');
}

export function plotOption(subject: string): Option {
  return new Option('--plot <file>', `draw ${subject} into a .png or .svg file`);
}

export function forceOption(): Option {
  return new Option('--force', 'replace an existing output file');
}
