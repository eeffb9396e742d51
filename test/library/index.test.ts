import { expect, test } from 'vitest';
import * as waveloom from '../../src/library/index.js';
import { concatenate, errorDb, gaussianFloats, meanPower } from '../helpers/signals.js';

const { createChannel, createDemodulator, createModulator, createReceiver, createTransmitter, loadProfile } =
  waveloom;
const ignore = () => {};

test.each(['ofdm-1.4mhz', 'fc-mixed-20mhz', 'nbiot-12tone'])('%s carries packets in order', (name) => {
  const profile = loadProfile(name);
  const received: number[][] = [];
  const receiver = createReceiver(profile, ({ payload }) => received.push([...payload]));
  const transmitter = createTransmitter(profile, receiver.push);
  const sent = [[1], [2, 3], [4, 5, 6]];
  for (const bytes of sent) transmitter.send(Uint8Array.from(bytes));
  transmitter.flush();
  receiver.flush();
  expect([received, receiver.statistics.packets]).toEqual([sent, 3]);
});

test("a modulator's one symbol is a subcarrier of the profile's gain, and the demodulator undoes it", () => {
  const profile = loadProfile('ofdm-1.4mhz');
  const [samples, symbols]: Float32Array[][] = [[], []];
  const modulator = createModulator(profile, (chunk) => samples.push(chunk.slice()));
  modulator.push(Float32Array.of(1, 0));
  modulator.finish();
  expect(meanPower(concatenate(samples)) / profile.gain ** 2).toBeCloseTo(1, 4);
  const demodulator = createDemodulator(profile, (chunk) => symbols.push(chunk.slice()));
  demodulator.push(concatenate(samples));
  demodulator.finish();
  const sent = new Float32Array(2 * profile.symbolsPerBlock).fill(1, 0, 1);
  expect(errorDb(concatenate(symbols), sent)).toBeLessThan(-100);
});

test('a channel takes a chunk of any length', () => {
  const input = gaussianFloats(50_000, 1);
  const output: Float32Array[] = [];
  const channel = createChannel({ gainDb: 20 }, 1e6, (chunk) => output.push(chunk.slice()));
  channel.push(input);
  channel.flush();
  expect(
    errorDb(
      concatenate(output),
      input.map((value) => 10 * value),
    ),
  ).toBeLessThan(-100);
});

test.each<[string, (any: never) => unknown, unknown, RegExp]>([
  ['a profile that is not text', loadProfile, 5, /nameOrPath must be text/],
  ["a profile's name", (name) => createReceiver(name, ignore), 'ofdm-5mhz', /what loadProfile gave/],
  ['no listener', (none) => createModulator(loadProfile('ofdm-5mhz'), none), undefined, /must be a function/],
  [
    'text to send',
    (text) => createTransmitter(loadProfile('ofdm-5mhz'), ignore).send(text),
    'hi',
    /Uint8Array/,
  ],
  [
    'an empty packet',
    (bytes) => createTransmitter(loadProfile('ofdm-5mhz'), ignore).send(bytes),
    Buffer.of(),
    /packet/,
  ],
  ['half a sample', (odd) => createChannel({}, 1e6, ignore).push(odd), new Float32Array(3), /in pairs/],
  ['a mistyped setting', (settings) => createChannel(settings, 1e6, ignore), { noiseDb: 0 }, /noiseDbfs/],
  ['no rate', (rateHz) => createChannel({}, rateHz, ignore), undefined, /rate/i],
])('%s is refused', (_, call, argument, cause) => {
  expect(() => call(argument as never)).toThrow(waveloom.InputError);
  expect(() => call(argument as never)).toThrow(cause);
});
