import { expect, test } from 'vitest';
import { enterRig } from '../helpers/devices.js';
import { createStation, describeUnit, POLICY, SINK } from './hardware.js';

const ENDLESS = [{ type: 'bursts', list: [{}] }, SINK];
const MODULATED = [{ type: 'packet-generator' }, { type: 'link-transmitter', profile: 'ofdm-5mhz' }];
const EDGE = { sampleRateHz: '7.68M', frequencyHz: '925.75M' };

test.each([
  [{}, [], ENDLESS, /transmitting is off; allow 914 MHz to 916 MHz/],
  [{ frequencyHz: '927.5M' }, POLICY, ENDLESS, /would occupy 926.5 MHz to 928.5 MHz/],
  [{ transmit: { frequencyHz: '902.5M' } }, POLICY, ENDLESS, /would occupy 901.5 MHz/],
  [{ tuningOffsetHz: '14M' }, POLICY, ENDLESS, /would occupy 914 MHz to 929 MHz/],
  [{ transmit: { gainDb: 30, gainsDb: { AMP: 14 } } }, POLICY, ENDLESS, /gain of 44 dB is above the 40 dB/],
  [{ transmit: { gainDb: 1 } }, [{ lowHz: 0, highHz: 1e9 }], ENDLESS, /above the 0 dB/],
  [{ ...EDGE, frequencyHz: '925.76M' }, POLICY, [...MODULATED, SINK], /to 928.0025 MHz/],
  [EDGE, POLICY, [...MODULATED, { type: 'channel', frequencyOffsetHz: 1e6 }, SINK], /to 929.59 MHz/],
])(
  'what the policy forbids is refused before the device is touched (%#)',
  (settings, policy, blocks, cause) => {
    const [unit] = enterRig('usrp').units;
    expect(() => createStation([describeUnit(unit, settings)], policy).add(blocks)).toThrow(cause);
    expect(unit.calls()).toEqual([]);
  },
);

test("a modulator's occupied band may reach the edge of a range", () => {
  const [unit] = enterRig('usrp').units;
  expect(createStation([describeUnit(unit, EDGE)]).add([...MODULATED, SINK]).state).toBe('created');
});

test('a policy that is malformed, and arguments that would search the network, are refused', () => {
  expect(() => createStation([], [{ lowHz: '2G', highHz: '1G' }])).toThrow('lower frequency must come first');
  const radio = { name: 'far', sampleRateHz: 1e6, frequencyHz: 1e9, serial: '1' };
  expect(() => createStation([{ ...radio, driver: 'uhd' }])).toThrow(/^radio "far": uhd would search/);
  expect(() => createStation([{ ...radio, driver: 'uhd', arguments: { type: 'x300' } }])).toThrow(
    'would search',
  );
  expect(() => createStation([{ ...radio, driver: 'remote' }])).toThrow('would search');
});

test('every retune and gain change is checked, and no step between two allowed settings is forbidden', async () => {
  const [unit] = enterRig('usrp').units;
  const policy = [...POLICY, { lowHz: '430M', highHz: '440M', maxGainDb: 10 }];
  const { tune, start } = createStation([describeUnit(unit, { transmit: { gainDb: 40 } })], policy);
  policy.push({ lowHz: '1M', highHz: '6G', maxGainDb: 90 });
  const pipeline = await start(ENDLESS);
  const before = unit.calls().length;
  await expect(tune('transmit', { frequencyHz: 927.5e6 })).rejects.toThrow('allowed only in');
  await expect(tune('transmit', { gainDb: null, gainsDb: { PGA: 41 } })).rejects.toThrow('above the 40 dB');
  await expect(tune('transmit', { frequencyHz: 435e6 })).rejects.toThrow('above the 10 dB');
  await tune('transmit', { frequencyHz: 435e6, gainDb: 10 });
  await tune('transmit', { frequencyHz: 915e6, gainDb: 30 });
  const changes = unit
    .calls()
    .slice(before)
    .filter(({ call }) => call.startsWith('set'));
  expect(changes.map(({ value }) => Math.round(Number(value)))).toEqual([10, 435e6, 915e6, 30]);
  expect(pipeline.state).toBe('running');
});

test('a frequency that the device coerces out of its range is caught before any gain is given', async () => {
  const rig = enterRig('usrp', { masterClockHz: 32e6 });
  // The device tunes in steps of its clock over 2³², and rounds this one up past the limit.
  const frequencyHz = 915e6 + 0.6 * (32e6 / 2 ** 32);
  const radio = describeUnit(rig.units[0], { frequencyHz, transmit: { gainDb: 20 } });
  const policy = [{ lowHz: 9e8, highHz: frequencyHz + 1e6, maxGainDb: 40 }];
  const { error } = await createStation([radio], policy).run(ENDLESS);
  expect(error?.message).toMatch(/allowed only in/);
  expect(rig.units[0].calls('setFrequency')).toHaveLength(1);
  expect(rig.units[0].calls('setGain').filter(({ value }) => value !== 0)).toEqual([]);
  expect(rig.air()).toHaveLength(0);
});
