import { expect, test } from 'vitest';
import { enterRig } from '../helpers/devices.js';
import { blockOf, until } from '../helpers/pipelines.js';
import { createStation, describeUnit, SINK, SOURCE } from './hardware.js';

const RATE = { sampleRateHz: '8M' };
const burstsOf = (...list: object[]) => ({ type: 'bursts', rateHz: 8e6, list });

test('gains are set by stage on their steps, and no overall gain turns the amplifier on', async () => {
  const [unit] = enterRig('hackrf').units;
  const settings = {
    ...RATE,
    serial: '4A1F0000',
    receive: { gainDb: 101 },
    transmit: { gainDb: 39.5, bandwidthHz: '5.2M' },
  };
  const { radio, tune, start, run } = createStation([describeUnit(unit, settings)]);
  await start([SOURCE, { type: 'spectrum' }]);
  expect(radio.status().receive).toMatchObject({ gainsDb: { LNA: 40, VGA: 60, AMP: 0 }, bandwidthHz: 6e6 });
  expect((await tune('receive', { gainDb: 10, gainsDb: { LNA: 23, AMP: 13 } })).gainsDb).toEqual({
    LNA: 16,
    VGA: 10,
    AMP: 0,
  });
  expect((await tune('receive', { gainsDb: { LNA: 8 } })).gainsDb).toEqual({ LNA: 8, VGA: 10, AMP: 0 });
  await run([burstsOf({ samples: 10 }), SINK]);
  expect(radio.status().transmit).toMatchObject({ gainsDb: { VGA: 39, AMP: 0 }, bandwidthHz: 5.5e6 });
  expect(unit.calls('set_txvga_gain').at(-1)?.value).toBe(39);
  expect(unit.calls('set_amp_enable').filter(({ value }) => value !== 0)).toEqual([]);
  expect(unit.calls('refused')).toEqual([]);
});

test('it receives between bursts, each direction with its own frequency, amplifier and bias', async () => {
  const rig = enterRig('hackrf');
  const [unit] = rig.units;
  const settings = {
    ...RATE,
    biasTee: true,
    frequencyHz: '433M',
    transmit: { frequencyHz: '915M', gainsDb: { AMP: 14 } },
  };
  const { start, run, tagLog, tags } = createStation([describeUnit(unit, settings)]);
  const listener = await start([SOURCE, tagLog]);
  for (const [round, level] of [0.5, 1.1].entries()) {
    await until(() => tags().length > round);
    const { blocks } = await run([burstsOf({ samples: 1000, level }), SINK]);
    expect(blocks[1].counters).toMatchObject({ bursts: 1, underflows: 0 });
  }
  await until(() => tags().length === 3);
  await listener.stop();

  const [rx, tx] = [
    { direction: 'rx', frequencyHz: 433e6, amplifier: 0, biasTee: 1 },
    { direction: 'tx', frequencyHz: 915e6, amplifier: 1, biasTee: 1 },
  ];
  const stops = unit.calls('stop');
  expect(unit.calls('start').map((call, n) => ({ ...call, ...stops[n] }))).toMatchObject([
    rx,
    tx,
    rx,
    tx,
    rx,
  ]);
  expect(tags().map(({ gapItems }) => gapItems)).toEqual([undefined, 0, 0]);
  expect(blockOf(listener, 'source').counters).toMatchObject({ overflows: 0, deviceLosses: 0 });
  expect([...rig.air().filter((level) => level !== 0)]).toEqual([
    ...new Array(2000).fill(64),
    ...new Array(2000).fill(127),
  ]);
  expect(unit.calls('close')).toMatchObject([{ streaming: 0 }]);
});

test('a timed burst is refused, since there is no clock', async () => {
  const rig = enterRig('hackrf');
  const { error } = await createStation([describeUnit(rig.units[0], RATE)]).run([
    burstsOf({ samples: 9, timeNs: 1e9 }),
    SINK,
  ]);
  expect(error?.message).toMatch(/has no clock/);
  expect(rig.air().some((level) => level !== 0)).toBe(false);
});

test('an overflow and an underflow of the module are each counted once, and survived', async () => {
  const [unit] = enterRig('hackrf').units;
  const { start, tagLog, tags } = createStation([describeUnit(unit, RATE)]);
  const listener = await start([SOURCE, tagLog]);
  await until(() => tags().length === 1);
  unit.inject('overflow');
  await until(() => tags().length > 1);
  await listener.stop();
  expect(tags()[1].gapItems).toBe(0);
  expect(blockOf(listener, 'source').counters).toMatchObject({ overflows: 1, deviceLosses: 0 });

  const sender = await start([burstsOf({}), SINK]);
  await until(() => blockOf(sender, 'sink').itemsIn > 20 * 131_072);
  const before = blockOf(sender, 'sink').counters.underflows;
  unit.inject('underflow');
  await until(() => blockOf(sender, 'sink').counters.underflows > before);
  const { itemsIn } = blockOf(sender, 'sink');
  await until(() => blockOf(sender, 'sink').itemsIn > itemsIn);
});

test('a rate below its range is reached from a multiple, and offset tuning puts the oscillator aside', async () => {
  const { units } = enterRig('hackrf');
  const settings = { sampleRateHz: '1.92M', tuningOffsetHz: '1M' };
  const { radio, start } = createStation([
    describeUnit(units[0], settings),
    describeUnit(units[1], { ...settings, name: 'far', tuningOffsetHz: '-1.5M' }),
  ]);
  const profile = 'ofdm-1.4mhz';
  const listener = await start([SOURCE, { type: 'link-receiver', profile }, { type: 'packet-counter' }]);
  await start([
    { type: 'packet-generator', count: 3 },
    { type: 'link-transmitter', profile },
    { ...SINK, radio: 'far' },
  ]);
  await until(() => blockOf(listener, 'packet-counter').counters.packets === 3);
  expect(units[0].calls('start')).toMatchObject([{ rateHz: 9.6e6, frequencyHz: 916e6 }]);
  expect(units[1].calls('start')[0]).toMatchObject({ rateHz: 9.6e6, frequencyHz: 913.5e6 });
  expect(radio.status().receive).toMatchObject({
    frequencyHz: 915e6,
    deviceRateHz: 9.6e6,
    bandwidthHz: 3.5e6,
  });
  expect(Math.abs(blockOf(listener, 'link-receiver').gauges.cfoHz)).toBeLessThan(50);
});
