// The frames that released versions put on the air. See frames/README.md before changing anything here.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { builtInProfileNames, loadProfile } from '../../src/config/profiles.js';
import { parseMcs } from '../../src/link/mcs.js';
import { createReceiver, createTransmitter } from '../../src/link/packet-link.js';
import type { ReceivedPacket } from '../../src/link/receiver.js';
import { collect } from '../helpers/waveforms.js';

/** The arguments of the `waveloom tx` that made a recording, from the first `bytes` of the payload. */
interface Fixture {
  readonly profile: string;
  readonly mcs: string;
  readonly bytes: number;
  readonly packetBytes: number;
}

const FOLDER = new URL('frames/', import.meta.url);
const read = (name: string) => readFileSync(new URL(name, FOLDER));
const FIXTURES: Record<string, Fixture> = JSON.parse(read('frames.json').toString());
const PAYLOAD = read('payload.bin');
const FULL_SCALE = 128;
/** Half a step for the rounding, and a little for the float32 arithmetic of another processor. */
const TOLERANCE_STEPS = 0.51;

test('every built-in profile has a recording', () => {
  const recorded = Object.values(FIXTURES).map(({ profile }) => profile);
  expect(builtInProfileNames().filter((name) => !recorded.includes(name))).toEqual([]);
});

test('every recording is listed', () => {
  const stored = readdirSync(FOLDER).filter((name) => name.includes('.cs8'));
  expect(stored.sort()).toEqual(Object.keys(FIXTURES).sort());
});

describe.each(Object.entries(FIXTURES))('%s', (file, { profile: name, mcs, bytes, packetBytes }) => {
  const levels = () => new Int8Array(gunzipSync(read(file)));
  const payloads = Array.from({ length: Math.ceil(bytes / packetBytes) }, (_, i) =>
    Uint8Array.from(PAYLOAD.subarray(i * packetBytes, Math.min(bytes, (i + 1) * packetBytes))),
  );

  test('is still received', () => {
    const packets: ReceivedPacket[] = [];
    const receiver = createReceiver(loadProfile(name), (packet) => packets.push(packet));
    receiver.push(new Float32Array(levels()).map((level) => level / FULL_SCALE));
    receiver.flush();
    expect(packets.map(({ sequence, payload }) => [sequence, payload])).toEqual([...payloads.entries()]);
    expect(receiver.statistics).toMatchObject({ crcErrors: 0, headerErrors: 0, unknownFrames: 0 });
  });

  test('is still what is sent', () => {
    const transmitter = createTransmitter(loadProfile(name));
    const sent = collect((emit) => {
      for (const payload of payloads) transmitter.transmit(payload, parseMcs(mcs), emit);
      transmitter.drain(emit);
    });
    const stored = levels();
    const stepsOff = (i: number) => Math.abs(Math.min(FULL_SCALE * sent[i], FULL_SCALE - 1) - stored[i]);
    expect(sent.length).toBe(stored.length);
    expect(stored.reduce((worst, _, i) => Math.max(worst, stepsOff(i)), 0)).toBeLessThan(TOLERANCE_STEPS);
  });
});
