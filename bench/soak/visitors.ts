// The clients that come and go during the soak.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import type { Client } from '../../src/client/index.js';
import { Random } from '../../src/dsp/random.js';
import { verdict } from '../figures.js';
import type { Verdict } from '../verdicts.js';

const VIEWERS = 3;
const LONGEST_VISIT_MS = 10_000;
const REQUEST_INTERVAL_MS = 250;
/** Over the 30 s for which the daemon bears with a client that does not read. */
const STALLED_MS = 40_000;
const PATHS = ['healthz', 'metrics', '', 'api/v1/pipelines', 'api/v1/radios', 'api/v1/recordings'];

export class Visitors {
  private readonly random = new Random(1);
  private readonly counts = {
    visits: 0,
    frames: 0,
    packets: 0,
    untold: 0,
    requests: 0,
    refused: 0,
    stalls: 0,
  };
  private readonly loops: Promise<void>[];
  private readonly leaving = new AbortController();

  constructor(
    private readonly url: string,
    private readonly client: Client,
  ) {
    const habits = [...Array<typeof this.view>(VIEWERS).fill(this.view), this.ask, this.stall];
    this.loops = habits.map(async (habit) => {
      while (!this.leaving.signal.aborted) await habit.call(this);
    });
  }

  async leave(): Promise<Verdict[]> {
    this.leaving.abort();
    await Promise.all(this.loops);
    const { visits, frames, packets, untold, requests, refused, stalls } = this.counts;
    const metrics = await (await fetch(`${this.url}/metrics`)).text();
    const cutOff = Number(/^waveloom_stream_dropped_clients_total (\d+)/m.exec(metrics)?.[1]);
    return [
      verdict(
        `${visits} WebSocket clients`,
        `${frames} frames, ${packets} packets, ${untold} missed untold`,
        'none untold',
        frames > 0 && packets > 0 && untold === 0,
      ),
      verdict(`${stalls} stalled clients`, `${cutOff} cut off`, 'all', stalls > 0 && cutOff >= stalls),
      verdict(`${requests} requests`, `${refused} failed`, 'none', requests > 0 && refused === 0),
    ];
  }

  /** As the dashboard does. */
  private async view(): Promise<void> {
    const { counts } = this;
    const stream = this.client.stream();
    const count = (): void => void counts.frames++;
    stream.subscribe('statistics', {}, count);
    stream.subscribe('events', {}, count);
    stream.subscribe('spectrum', { pipeline: 'receive', block: 'spectrum' }, count);
    stream.subscribe('constellation', { pipeline: 'receive', block: 'gfdm' }, count);
    let last = Infinity;
    stream.subscribe('packets', { pipeline: 'receive', block: 'ofdm-outlet' }, ({ sequence }, dropped) => {
      counts.packets++;
      // A new run counts from 0.
      if (sequence > last) counts.untold += Math.abs(sequence - last - 1 - dropped);
      last = sequence;
    });
    const inlet = stream.publish({ pipeline: 'transmit', block: 'ofdm-inlet' });
    await this.stay(this.random.integer(LONGEST_VISIT_MS));
    inlet.send(new TextEncoder().encode('goodbye'));
    stream.close();
    counts.visits++;
  }

  private async ask(): Promise<void> {
    const path = PATHS[this.counts.requests++ % PATHS.length];
    try {
      const response = await fetch(`${this.url}/${path}`);
      await response.arrayBuffer();
      if (!response.ok) this.counts.refused++;
    } catch {
      this.counts.refused++;
    }
    await this.stay(REQUEST_INTERVAL_MS);
  }

  /** Asks for several megabytes a second, and reads none of them. */
  private async stall(): Promise<void> {
    const socket = new WebSocket(`${this.url.replace('http', 'ws')}/api/v1/stream`);
    await once(socket, 'open');
    const source = { pipeline: 'receive', block: 'antenna' };
    socket.send(JSON.stringify({ type: 'subscribe', id: 1, topic: 'iq', ...source, samples: 65536 }));
    socket.on('error', () => {}).pause();
    await this.stay(STALLED_MS);
    if (!this.leaving.signal.aborted) this.counts.stalls++;
    socket.terminate();
  }

  private async stay(durationMs: number): Promise<void> {
    await sleep(durationMs, undefined, { signal: this.leaving.signal }).catch(() => undefined);
  }
}
