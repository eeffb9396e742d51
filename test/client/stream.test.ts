import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { Client } from '../../src/client/index.js';

test('a listener that closes its stream hears nothing of what was already on its way', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const stream = new Client({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }).stream();
  const heard: unknown[] = [];
  stream.subscribe('events', {}, (value) => {
    heard.push(value);
    stream.close();
  });
  const [socket] = await once(server, 'connection');
  for (const value of [1, 2, 3]) socket.send(JSON.stringify({ type: 'data', id: 1, dropped: 0, value }));
  await once(socket, 'close');
  expect(heard).toEqual([1]);
});
