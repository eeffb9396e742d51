// No driver is loaded here: these are the checks that come before one is.
import { expect, test } from 'vitest';
import { createRadio } from '../../src/radio/radios.js';
import type { HardwareRadioDescription } from '../../src/radio/soapy/description.js';
import { deviceArguments } from '../../src/radio/soapy/drivers.js';

const POLICY = [{ lowHz: 902e6, highHz: 928e6, maxGainDb: 0 }];
const BAND = { lowerHz: -1e6, upperHz: 1e6 };

function remote(driver: string, more: object = {}) {
  const given = { remote: 'tcp://127.0.0.1:55132', 'remote:driver': driver, ...more };
  const radio = { name: 'far', driver: 'remote', sampleRateHz: 2e6, frequencyHz: 915e6, arguments: given };
  return createRadio(radio, POLICY);
}

test("a remote USRP is refused if it would make its server search that one's network", () => {
  expect(() => remote('uhd')).toThrow('remote:type=b200');
  expect(() => remote('uhd', { type: 'b200' })).toThrow('remote:type=b200');
  for (const narrowing of [{ 'remote:type': 'b200' }, { addr: '127.0.0.1' }, { 'remote:addr': '127.0.0.1' }])
    expect(() => remote('uhd', narrowing).checkTransmission!(BAND)).not.toThrow();
});

test('a remote HackRF has its serial spelt as its driver wants, and may not transmit', () => {
  const radio = remote('hackrf', { serial: 'AB12' });
  expect(deviceArguments(radio.description as HardwareRadioDescription).serial).toBe(`${'0'.repeat(28)}ab12`);
  expect(() => radio.checkTransmission!(BAND)).toThrow('hackrf cannot transmit through SoapyRemote');
});
