import { expect, test } from 'vitest';
import { Client, type ClientOptions } from '../../src/client/index.js';
import { embed } from '../helpers/daemon.js';

test.each([
  [undefined, 'url must be like'],
  [{ url: 'localhost:7373' }, 'url must be like http://127.0.0.1:7373, not "localhost:7373"'],
  [{ url: 'http://localhost', bearer: 'a' }, 'but not "bearer"'],
  [{ url: 'http://localhost', token: 'secret\n' }, /^token must be printable ASCII, with no space$/],
])('the options %j are refused at once', (options, message) => {
  expect(() => new Client(options as ClientOptions)).toThrow(message);
});

test('a packet that is not bytes, a missing listener and a closed stream are refused', async () => {
  const { client, stream } = await embed();
  const [opened, inlet] = [stream(), { pipeline: 'chat', block: 'in' }];
  await expect(client.packets.send(inlet, [1, 2] as never)).rejects.toThrow('must be a Uint8Array');
  expect(() => opened.publish(inlet).send('text' as never)).toThrow('must be a Uint8Array');
  expect(() => opened.subscribe('events', (() => {}) as never, undefined as never)).toThrow('a listener');
  opened.close();
  expect(() => opened.subscribe('events', {}, () => {})).toThrow('the stream is closed');
});
