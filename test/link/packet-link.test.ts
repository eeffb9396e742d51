import { describe, expect, test } from 'vitest';
import { loadProfile } from '../../src/config/profiles.js';
import { parseMcs } from '../../src/link/mcs.js';
import { createReceiver, createTransmitter } from '../../src/link/packet-link.js';
import type { ReceivedPacket } from '../../src/link/receiver.js';
import { InputError } from '../../src/support/errors.js';
import { createDemodulator, createModulator } from '../../src/waveforms/registry.js';
import { collect } from '../helpers/waveforms.js';

const MCS = parseMcs('qpsk-1/2');
const PAYLOAD = Uint8Array.of(1, 2, 3);
const ignore = () => undefined;

function expectRefusal(message: RegExp, call: unknown, ...values: unknown[]) {
  const attempt = () => (call as (...all: unknown[]) => void)(...values);
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
}

test('what is no profile, waveform or name of an MCS is refused', () => {
  const profile = loadProfile('ofdm-1.4mhz');
  for (const wrong of ['ofdm-5mhz', undefined, null, {}, profile.waveform, { waveform: profile.waveform }]) {
    expectRefusal(/^profile must be what loadProfile returns, not /, createTransmitter, wrong);
    expectRefusal(/^profile must be/, createReceiver, wrong, ignore);
  }
  for (const create of [createModulator, createDemodulator]) {
    expectRefusal(/^waveform must be the waveform of a profile, not an Object/, create, profile, ignore);
    expectRefusal(/^emit must be a function, not undefined/, create, profile.waveform);
  }
  expectRefusal(/^deliver must be a function/, createReceiver, profile);
  expectRefusal(/^inspectDamaged must be a function/, createReceiver, profile, ignore, {});
  expectRefusal(/must be a string, not 3/, parseMcs, 3);
  expectRefusal(
    /^mcs must be what parseMcs returns, not "qpsk-1\/2"/,
    createTransmitter(profile).send,
    PAYLOAD,
    MCS.name,
  );
});

describe.each(['ofdm-1.4mhz', 'fc-mixed-20mhz', 'nbiot-12tone'])('%s', (name) => {
  const profile = loadProfile(name);

  test('wrong arguments are refused, and leave the link working', () => {
    const packets: ReceivedPacket[] = [];
    const transmitter = createTransmitter(profile);
    const receiver = createReceiver(profile, (packet) => packets.push(packet));
    expectRefusal(/^payload must be a Uint8Array or a Buffer, not "text"/, transmitter.send, 'text', MCS);
    expectRefusal(/^payload must be/, transmitter.transmit, [1, 2], MCS, ignore);
    expectRefusal(/from 1 to 65536, not 0/, transmitter.send, new Uint8Array(0), MCS);
    expectRefusal(/^emit must be a function/, transmitter.transmit, PAYLOAD, MCS);
    expectRefusal(/^emit must be a function/, transmitter.drain);
    expectRefusal(
      /^output must be a Float32Array, not a Float64Array/,
      transmitter.read,
      new Float64Array(8),
    );
    expectRefusal(/^listener must be a function/, receiver.watchCells);
    for (const { push } of [
      receiver,
      createModulator(profile.waveform, ignore),
      createDemodulator(profile.waveform, ignore),
    ]) {
      expectRefusal(/must be a Float32Array, not a Buffer/, push, Buffer.alloc(8));
      expectRefusal(/in pairs, not 3 values/, push, new Float32Array(3));
    }

    // The second time it sends a copy of the MCS that the first packet came with.
    for (const sequence of [0, 1]) {
      transmitter.send(PAYLOAD, structuredClone(packets.at(0)?.mcs ?? MCS));
      receiver.push(collect(transmitter.drain));
      receiver.flush();
      expect(packets[sequence]).toMatchObject({ payload: PAYLOAD, sequence });
    }
  });
});
