// What the radio commands do on any radio. test/radio has the tests of each kind of hardware.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { expectRefusal, scratchFolder, waveloom, waveloomJson } from '../../helpers/cli.js';
import { PATIENTLY } from '../../helpers/daemon.js';
import { createRig } from '../../helpers/devices.js';
import { ALLOWED, launch, TUNED } from '../../helpers/radio-commands.js';

const SIMULATED = ['--radio', 'driver=simulated'];
const LINK = ['--profile', 'ofdm-1.4mhz'];

function smallFile() {
  const path = scratchFolder()('small.cs8');
  writeFileSync(path, Buffer.alloc(4000, 9));
  return path;
}

describe('on the simulated radio', () => {
  test('record takes exactly the samples asked for, and notes the tuning', () => {
    const out = scratchFolder()('noise.sigmf-meta');
    const args = ['record', ...SIMULATED, ...TUNED, '--rate', '1M', '--duration', '0.012345', '--out', out];
    expect(waveloomJson(args)).toMatchObject({ samples: 12_345, gaps: 0, radio: { driver: 'simulated' } });
    expect(waveloomJson(['analyze', out])).toMatchObject({
      samples: 12_345,
      sampleRate: 1e6,
      frequency: 915e6,
    });
    expectRefusal(args, /exists already; use --force/);
  });

  test('analyze measures its noise, and leaves no file behind', () => {
    const TMPDIR = scratchFolder()();
    const analysis = waveloomJson(['analyze', '--radio', 'driver=simulated,noiseDbfs=-30', '--rate', '1M'], {
      TMPDIR,
    });
    expect(analysis.samples).toBe(250_000);
    expect(analysis.meanPowerDbfs).toBeCloseTo(-30, 1);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test('tx sends what it would record, with no permission needed', () => {
    const tx = ['tx', ...LINK, '--in', smallFile()];
    const { radio, ...sent } = waveloomJson([...tx, ...SIMULATED]);
    expect(waveloomJson([...tx, '--out', scratchFolder()('air.cf32')])).toMatchObject(sent);
    expect(Object.keys(sent).sort()).toEqual(['bytes', 'packets', 'sampleRate', 'samples']);
    expect(radio.counters.bursts).toBe(3);
  });

  test('play loops a recording up to a length', () => {
    const args = ['play', ...SIMULATED, '--in', smallFile(), '--rate', '1M', '--loop', '--samples', '7001'];
    expect(waveloomJson(args).samples).toBe(7001);
  });

  test('rx stops after a duration, and says that it heard nothing', () => {
    const args = [
      'rx',
      ...LINK,
      ...SIMULATED,
      '--duration',
      '0.05',
      '--out',
      scratchFolder()('out'),
      '--json',
    ];
    const { status, stdout, stderr } = waveloom(args);
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { packets: 0, snrDb: null }]);
    expect(stderr).toMatch(/no ofdm-1.4mhz frame was found/);
  });
});

test('Ctrl-C ends a recording whole, with a report', async () => {
  const rig = createRig('usrp', { source: 'ramp' });
  const out = scratchFolder()('ramp.cs16');
  const record = launch(rig, [
    'record',
    '--radio',
    rig.units[0].args,
    ...TUNED,
    '--rate',
    '1M',
    '--out',
    out,
  ]);
  await Promise.race([
    vi.waitUntil(() => existsSync(out) && statSync(out).size > 0, PATIENTLY),
    record.report(),
  ]);
  record.child.kill('SIGINT');
  const { samples } = await record.report();
  expect(statSync(out).size).toBe(4 * samples);
  expect(rig.units[0].calls().at(-1)).toEqual({ call: 'close' });
});

test('rx writes no more packets than it was asked for', async () => {
  const rig = createRig('usrp', { source: 'replay' });
  const at = scratchFolder();
  const radio = [...LINK, '--radio', rig.units[0].args];
  await launch(rig, ['tx', ...radio, ...ALLOWED, '--in', smallFile(), '--packet-bytes', '10']).report();
  await launch(rig, ['rx', ...radio, ...TUNED, '--out', at('out'), '--packets', '2']).report();
  expect(readFileSync(at('out')).length).toBe(20);
});

test('a radio that is not there fails the command, which leaves no empty recording', async () => {
  const rig = createRig('hackrf');
  const at = scratchFolder();
  rig.units[0].unplug();
  const args = [
    'record',
    '--radio',
    rig.units[0].args,
    ...TUNED,
    '--rate',
    '8M',
    '--out',
    at('x.sigmf-meta'),
  ];
  expect(await launch(rig, args).ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/hackrf/) });
  expect(readdirSync(at())).toEqual([]);
});

test.each([
  ['with no --allow-tx', TUNED, /transmitting is off.*--allow-tx/],
  [
    'where the edge of the signal is outside the band',
    [...TUNED, '--allow-tx', '914.9M:928M'],
    /only in 914.9/,
  ],
  ['with no frequency', ['--allow-tx', '902M:928M'], /give --frequency/],
])('tx and play refuse %s, before any driver is asked', async (_, flags, cause) => {
  const rig = createRig('hackrf');
  for (const command of [
    ['tx', ...LINK],
    ['play', '--rate', '8M'],
  ]) {
    const args = [...command, '--in', smallFile(), '--radio', rig.units[0].args, ...flags];
    const { status, stderr } = await launch(rig, args).ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
    expect(stderr).not.toMatch(/pipeline/);
  }
  expect(rig.units[0].calls()).toEqual([]);
});

test('the band of a subband off centre is checked where it lies', async () => {
  const rig = createRig('hackrf');
  // The subband is 5.76 MHz wide, and reaches 924.45 MHz.
  const flags = ['--profile', 'fc-mixed-20mhz:high', ...TUNED, '--allow-tx', '911M:919M'];
  const args = ['tx', ...flags, '--in', smallFile(), '--radio', rig.units[0].args];
  expect(await launch(rig, args).ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/only in 911/),
  });
  expect(rig.units[0].calls()).toEqual([]);
});

test.each([
  [['tx', ...LINK, '--in', '-'], /either --out or --radio/],
  [['tx', ...LINK, '--in', '-', ...SIMULATED], /standard input/],
  [['rx', ...LINK, '--out', 'x', '--in', 'y', ...SIMULATED], /cannot be used with/],
  [['analyze', 'x.cs8', '--gain', '3'], /--gain needs --radio/],
  [['analyze', ...SIMULATED, '--rate', '1M', '--gain', '3'], /simulated radio has no --gain/],
  [['record', ...SIMULATED, '--rate', '1M', '--out', 'x.bin'], /set --format/],
  [['analyze'], /either a recording or --radio/],
  [['analyze', ...SIMULATED], /give --rate/],
  [['analyze', '--radio', 'driver=simulated,noise=1', '--rate', '1M'], /noise/],
])('%j is refused', (args, cause) => {
  expectRefusal(args, cause);
});

test.each(['hackrf', 'usrp'] as const)('radios finds each %s, and says how to name it', (kind) => {
  const rig = createRig(kind);
  const [first, second] = rig.units;
  expect(waveloomJson(['radios'], rig.env)).toMatchObject([
    { serial: first.serial },
    { serial: second.serial },
  ]);
  const { stdout } = waveloom(['radios', second.args], rig.env);
  expect(stdout).not.toContain(first.serial);
  expect(stdout.trim().split(' ').at(-1)!.split(',').sort()).toEqual(second.args.split(',').sort());
});

test('doctor lists the drivers and a broken module, and looks for no radio', () => {
  const rig = createRig('hackrf');
  writeFileSync(join(rig.env.SOAPY_SDR_PLUGIN_PATH, 'broken.so'), 'not a library');
  const { drivers, radioShortfalls } = waveloomJson(['doctor'], rig.env);
  expect(drivers).toEqual(['simulated', 'hackrf']);
  expect(radioShortfalls[0].problem).toMatch(/broken\.so cannot be loaded/);
  expect(rig.units[0].calls()).toEqual([]);
});
