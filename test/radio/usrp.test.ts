import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { discoverRadios, listDrivers } from '../../src/radio/soapy/discovery.js';
import { enterRig } from '../helpers/devices.js';
import { blockOf, until } from '../helpers/pipelines.js';
import { createStation, describeUnit, SINK, SOURCE } from './hardware.js';

test('drivers are listed with no search, and devices are found only on request', async () => {
  const { units } = enterRig('usrp');
  createStation([describeUnit(units[0])]).add([SOURCE, { type: 'spectrum' }]);
  expect(await listDrivers()).toMatchObject({
    version: expect.stringMatching(/^0\.8/),
    drivers: ['uhd'],
    brokenModules: [],
  });
  expect(units[0].calls()).toEqual([]);
  const found = await discoverRadios('uhd', { type: 'b200' });
  expect(found.map(({ serial }) => serial)).toEqual(units.map(({ serial }) => serial));
  await expect(discoverRadios('hackrf')).rejects.toThrow('no driver "hackrf"; those installed are uhd');
  const { error } = await createStation([describeUnit(units[0], { serial: 'NONE' })]).run([
    SOURCE,
    { type: 'spectrum' },
  ]);
  expect(error?.message).toMatch(/no uhd device with the serial NONE was found/);
});

test('every setting reaches the device, and the status gives what it took', async () => {
  const [unit] = enterRig('usrp').units;
  const { radio, start } = createStation([
    describeUnit(unit, {
      tuningOffsetHz: '3M',
      clockSource: 'external',
      timeSource: 'gpsdo',
      receive: { channel: 1, subdevice: 'A:A A:B', antenna: 'TX/RX', gainDb: 30.7, bandwidthHz: '90M' },
      transmit: { frequencyHz: '920M', gainsDb: { PGA: 20.3 } },
    }),
  ]);
  const pipeline = await start([
    { type: 'bursts', list: [{ samples: 10 }] },
    SINK,
    SOURCE,
    { type: 'spectrum' },
  ]);
  const { state, device, receive, transmit } = radio.status();
  expect(state).toBe('open');
  expect(device).toMatchObject({ hardware: 'B210', serial: unit.serial, fullDuplex: true, hasClock: true });
  expect(device?.receive).toMatchObject({
    channels: 2,
    gainsDb: { PGA: { minimum: 0, maximum: 76, step: 1 } },
  });
  const [tuned] = unit.calls('setFrequency', 'rx');
  expect(tuned).toMatchObject({ channel: 1, offsetHz: 3e6 });
  expect(receive).toEqual({
    frequencyHz: expect.closeTo(Number(tuned.value), 2),
    deviceRateHz: 2e6,
    gainsDb: { PGA: 30 },
    bandwidthHz: 56e6,
    antenna: 'TX/RX',
    locks: { lo_locked: true, ref_locked: true },
  });
  expect(transmit).toMatchObject({ frequencyHz: expect.closeTo(920e6, 1), gainsDb: { PGA: 20.25 } });
  const order = unit.calls().map(({ call }) => call);
  expect(order[order.indexOf('open') + 1]).toBe('setFrontendMapping');
  expect(order).toEqual(
    expect.arrayContaining(['setClockSource', 'setTimeSource', 'setHardwareTime', 'setMasterClockRate']),
  );
  await pipeline.stop();
  expect(radio.status().state).toBe('closed');
  expect(unit.calls().at(-1)?.call).toBe('close');
});

test.each([
  [{ serial: undefined }, /2 uhd devices match; choose one by its serial: STANDIN0, STANDIN1/],
  [{ frequencyHz: '10M' }, /cannot tune to 10 MHz; it covers 42 MHz to 6.008 GHz/],
  [{ sampleRateHz: '100M' }, /took a rate of 61.44 MS\/s, but 100 MS\/s are needed/],
  [{ receive: { antenna: 'RX9' } }, /no antenna "RX9"; choose from TX\/RX, RX2/],
  [{ receive: { channel: 2 } }, /receive.channel is 2/],
  [{ receive: { gainsDb: { LNA: 8 } } }, /no gain stage "LNA"; choose from PGA/],
  [{ receive: { gainDb: 80 } }, /gainDb must be from 0 to 76 dB/],
  [{ clockSource: 'sundial' }, /no clockSource "sundial"/],
  [{ biasTee: true }, /biasTee cannot be set/],
])(
  'what the device cannot do fails the pipeline by name, and leaves it closed (%#)',
  async (settings, cause) => {
    const [unit] = enterRig('usrp').units;
    const { error } = await createStation([describeUnit(unit, settings)]).run([SOURCE, { type: 'spectrum' }]);
    expect(error).toEqual({ block: 'source', message: expect.stringMatching(cause) });
    expect(unit.calls('close')).toHaveLength(unit.calls('open').length);
  },
);

test('an oscillator that does not lock sends nothing', async () => {
  const rig = enterRig('usrp', { unlocked: true });
  const { error } = await createStation([describeUnit(rig.units[0])]).run([
    { type: 'bursts', list: [{}] },
    SINK,
  ]);
  expect(error?.message).toMatch(/lo_locked showed no lock/);
  expect(rig.air()).toHaveLength(0);
});

test('a device has one radio, and a radio one block in each direction', async () => {
  const [unit] = enterRig('usrp').units;
  const { start, run } = createStation([describeUnit(unit), describeUnit(unit, { name: 'twin' })]);
  const first = await start([SOURCE, { type: 'spectrum' }]);
  expect((await run([{ ...SOURCE, radio: 'twin' }, { type: 'spectrum' }])).error?.message).toMatch(
    /another radio has/,
  );
  expect((await run([SOURCE, { type: 'spectrum' }])).error?.message).toMatch(/another block already uses it/);
  const { itemsOut } = blockOf(first, 'source');
  await until(() => blockOf(first, 'source').itemsOut > itemsOut);
});

test('bursts go out whole and clamped through short writes, and each end is acknowledged before closing', async () => {
  const rig = enterRig('usrp');
  const list = [1, 2040, 2041, 8192, 50_000].map((samples, n) => ({
    samples,
    level: [0.5, 1.5, -1.5, 0.25, -0.5][n],
  }));
  const { blocks } = await createStation([describeUnit(rig.units[0])]).run([{ type: 'bursts', list }, SINK]);
  expect(blocks[1].counters).toMatchObject({
    bursts: 5,
    acknowledgedBursts: 5,
    clippedSamples: 4081,
    underflows: 0,
  });
  expect(rig.units[0].calls('burst').map(({ samples }) => samples)).toEqual(
    list.map(({ samples }) => samples),
  );
  const levels = [16384, 32767, -32768, 8192, -16384];
  const expected = Int16Array.from(
    list.flatMap(({ samples }, n) => new Array<number>(2 * samples).fill(levels[n])),
  );
  expect(Buffer.from(rig.air().buffer).equals(Buffer.from(expected.buffer))).toBe(true);
  expect(rig.units[0].calls('stop', 'tx')).toMatchObject([{ burstOpen: 0, unacknowledged: 0 }]);
});

test('a timed burst waits for its time, however far off, and one whose time has passed is counted as late', async () => {
  const [unit] = enterRig('usrp').units;
  const { radio, start, run } = createStation([describeUnit(unit)]);
  await start([SOURCE, { type: 'spectrum' }]);
  const timeNs = Number(await radio.readClockNs()) + 5e9;
  const list = [
    { samples: 30_000, timeNs: 1 },
    { samples: 30_000, timeNs },
  ];
  const { blocks } = await run([{ type: 'bursts', list }, SINK]);
  expect(blocks[1].counters).toMatchObject({
    bursts: 2,
    lateBursts: 1,
    acknowledgedBursts: 1,
    deviceLosses: 0,
  });
  expect(unit.calls('start', 'tx')).toMatchObject([{ timed: 1, timeNs: expect.closeTo(timeNs, -2) }]);
  expect(unit.calls('burst')).toMatchObject([{ samples: 30_000 }]);
});

test('a retune is tagged on samples from after it, with no gap, and a refused one changes nothing', async () => {
  const [unit] = enterRig('usrp').units;
  const { radio, tune, start, tagLog, tags } = createStation([describeUnit(unit)]);
  await start([SOURCE, tagLog]);
  await until(() => tags().length === 1);
  const beforeNs = Number(await radio.readClockNs());
  const { frequencyHz } = await tune('receive', { frequencyHz: 433.92e6, gainDb: 12 });
  await expect(tune('receive', { frequencyHz: 1e6 })).rejects.toThrow('cannot tune');
  await until(() => tags().length === 2);
  const [first, retuned] = tags();
  expect(frequencyHz).toBeCloseTo(433.92e6, 1);
  expect(retuned).toMatchObject({
    frequencyHz,
    timeNs: expect.closeTo(first.timeNs! + 500 * retuned.at, -1),
  });
  expect(retuned.timeNs).toBeGreaterThan(beforeNs);
  expect(radio.status().receive).toMatchObject({ frequencyHz, gainsDb: { PGA: 12 } });
  expect(radio.properties.frequencyHz).toBe(433.92e6);
});

test('ofdm-5mhz crosses a 200 MHz master clock, resampled both ways', async () => {
  const [unit] = enterRig('usrp', { masterClockHz: 200e6 }).units;
  const { radio, start } = createStation([describeUnit(unit, { sampleRateHz: '7.68M' })]);
  const profile = 'ofdm-5mhz';
  const pipeline = await start([
    { type: 'packet-generator', count: 20 },
    { type: 'link-transmitter', profile, mcs: '64qam-3/4' },
    SINK,
    SOURCE,
    { type: 'link-receiver', profile },
    { type: 'packet-counter' },
  ]);
  await until(() => blockOf(pipeline, 'packet-counter').counters.packets === 20);
  expect(radio.status().receive?.deviceRateHz).toBeCloseTo(200e6 / 26, 3);
  expect(blockOf(pipeline, 'sink').counters.bursts).toBe(20);
});

test('ppm corrects both the tuning and the rate', async () => {
  const rig = enterRig('usrp');
  const { radio, run } = createStation([describeUnit(rig.units[0], { ppm: 100 })]);
  await run([{ type: 'bursts', list: [{ samples: 100_000 }] }, SINK]);
  expect(rig.units[0].calls('setFrequency', 'tx')[0].value).toBeCloseTo(915e6 / 1.0001, 0);
  expect(radio.status().transmit).toMatchObject({
    frequencyHz: expect.closeTo(915e6, 1),
    deviceRateHz: 2_000_200,
  });
  // A fast clock needs more samples to fill the same time.
  expect(rig.air().length / 2).toBe(100_010);
});

test('overflows, errors and overruns are counted apart, and each gap has the size that the ramp shows', async () => {
  const rig = enterRig('usrp', { source: 'ramp', patienceMs: 60_000 });
  const [unit] = rig.units;
  const { start, path, notices, tagLog, tags } = createStation([describeUnit(unit)]);
  const pipeline = await start([
    SOURCE,
    tagLog,
    { type: 'file-sink', path: 'ramp.cs16', from: 'source' },
    // Together they stall for longer than the ring lasts.
    { type: 'faulty', does: 'stall', from: 'source' },
    { type: 'faulty', does: 'stall', from: 'source' },
  ]);
  const counters = () => blockOf(pipeline, 'source').counters;
  await until(() => tags().length >= 2);
  unit.inject('overflow', 2);
  await until(() => counters().overflows === 2);
  unit.inject('corruption');
  unit.inject('receiveError');
  await until(() => counters().streamErrors === 2);
  const { itemsOut } = blockOf(pipeline, 'source');
  await until(() => blockOf(pipeline, 'tag-log').itemsIn > itemsOut + 100_000);
  await until(() => tags().reduce((sum, { gapItems = 0 }) => sum + gapItems, 0) === counters().lostSamples);
  await pipeline.stop();
  expect(counters()).toMatchObject({ overflows: 2, streamErrors: 2, deviceLosses: 0 });
  expect(counters().overruns).toBeGreaterThan(0);
  expect(counters().lostSamples).toBeGreaterThan(22_040);

  const gaps = new Map(tags().map(({ at, gapItems = 0 }) => [at, gapItems]));
  const { itemsIn } = blockOf(pipeline, 'tag-log');
  const ramp = new Int16Array(new Uint8Array(readFileSync(path('ramp.cs16'))).buffer);
  let expected = 0;
  for (let at = 0; at < itemsIn && 2 * at < ramp.length; at++, expected++) {
    expected += gaps.get(at) ?? 0;
    if (rig.rampCount(ramp[2 * at], ramp[2 * at + 1]) !== expected)
      expect.fail(`sample ${at} is out of place`);
  }
  const summaries = notices.filter(({ kind }) => kind === 'faults');
  expect(summaries[0].message).toMatch(/^Radio "radio" has had faults: overruns 1/);
  expect(summaries.length).toBeLessThan(4);
});

test('underflows, late bursts and errors in sending are counted apart, and no other burst is harmed', async () => {
  const [unit] = enterRig('usrp', { patienceMs: 60_000 }).units;
  unit.inject('lateBurst', 2);
  unit.inject('underflow', 3);
  unit.inject('transmitError', 4);
  const list = new Array(6).fill({ samples: 20_000 });
  const { state, blocks } = await createStation([describeUnit(unit)]).run([{ type: 'bursts', list }, SINK]);
  expect(state).toBe('finished');
  expect(blocks[1].counters).toMatchObject({
    bursts: 6,
    acknowledgedBursts: 4,
    lateBursts: 2,
    underflows: 3,
    streamErrors: 4,
  });
  expect(unit.calls('burst').map(({ samples }) => samples)).toEqual(new Array(4).fill(20_000));
});

test('a transmitter whose device is lost with the last samples fails', async () => {
  const [unit] = enterRig('usrp', { silent: true }).units;
  const { error } = await createStation([describeUnit(unit)]).run([
    { type: 'bursts', list: [{ samples: 9 }] },
    SINK,
  ]);
  expect(error?.message).toMatch(/lost before it had sent/);
});
