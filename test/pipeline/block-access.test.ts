import { expect, onTestFinished, test, vi } from 'vitest';
import { createBench } from '../helpers/pipelines.js';

test('an outlet wakes its listeners for each packet, with no timer', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const pipeline = await createBench().start([{ type: 'packet-inlet' }, { type: 'packet-outlet' }]);
  const outlet = pipeline.access('packet-outlet');
  for (let sequence = 0; sequence < 50; sequence++) {
    const payload = Uint8Array.of(sequence);
    const arrival = new Promise((resolve) => {
      const cancel = outlet.subscribePackets((packet) => {
        cancel();
        resolve(packet);
      });
    });
    pipeline.access('packet-inlet').send(payload);
    expect(await arrival).toEqual({ payload, sequence, missed: 0 });
  }
  expect(outlet.log?.from(0)).toHaveLength(50);
});
