import { Meters } from '../stream/meters.js';
import type { PortKind, StreamProperties } from '../stream/ports.js';
import { RingTap } from '../stream/ring-tap.js';
import { RingWriter } from '../stream/ring-writer.js';
import { discardRing, type RingHandle } from '../stream/ring.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/names.js';
import { runsInWorker, type PacketListener, type RemoteEnd, type StopServing } from './block.js';
import { DoorbellWatch } from './doorbell-watch.js';
import { PacketLog } from './packet-log.js';
import { SpectrumFeed, type SpectrumListener } from './spectrum-feed.js';
import type { Failure } from './status.js';
import type { WiredBlock } from './wiring.js';

const POLL_MS = 10;

/** The main thread's way into one block of a pipeline. Nothing done here can hold the block up. */
export class BlockAccess implements RemoteEnd {
  readonly meters: Meters;
  /** The latest packets of an outlet. */
  readonly log?: PacketLog;
  private readonly feed?: SpectrumFeed;
  private readonly inlet?: RingWriter<'packets'>;
  /** Each of its listeners empties a tap of its own. */
  private readonly outlet?: DoorbellWatch<() => void>;
  private readonly polls = new Map<(isLast: boolean) => void, NodeJS.Timeout>();
  private stopServing?: StopServing;
  private closed = false;

  constructor(public block: WiredBlock) {
    const { type, memory, taps } = block;
    this.meters = new Meters(memory.meters);
    this.feed = taps[0] && new SpectrumFeed(taps[0]);
    if (type.remote === 'inlet') this.inlet = new RingWriter(memory.remote as RingHandle<'packets'>);
    if (type.remote === 'outlet') {
      const [doorbell] = (memory.remote as RingHandle).readerDoorbells;
      this.outlet = new DoorbellWatch(doorbell, () => this.outlet?.listeners.forEach((deliver) => deliver()));
      this.log = new PacketLog();
    }
  }

  get ring(): RingHandle {
    return this.block.memory.remote as RingHandle;
  }

  /** Starts the block's work on the main thread. It rejects if a socket cannot be had. */
  async open(onFailure: (failure: Failure) => void): Promise<void> {
    const { log } = this;
    const { name, type, setup } = this.block;
    if (log) this.subscribePackets((packet) => log.add(packet));
    if (runsInWorker(type))
      this.stopServing = await type.serve?.(setup, this, (message) => onFailure({ block: name, message }));
  }

  /** Delivers what is left, ends every subscription and frees the block's rings, which nothing may use any more. */
  async close(): Promise<void> {
    this.closed = true;
    for (const [poll, timer] of this.polls) {
      clearInterval(timer);
      poll(true);
    }
    this.polls.clear();
    this.outlet?.close();
    this.feed?.close();
    await this.stopServing?.();
    const { outputs, remote } = this.block.memory;
    for (const ring of [...Object.values(outputs), remote]) if (ring) discardRing(ring);
  }

  send(payload: Uint8Array): boolean {
    return this.requireInlet().write(payload);
  }

  requireInlet(): RingWriter<'packets'> {
    if (this.inlet) return this.inlet;
    throw new InputError(`${this.block.where} takes no packets from outside; a packet-inlet does`);
  }

  /** Those that an outlet takes, as they come; or those that any other block gives, at the next poll. */
  subscribePackets(listener: PacketListener, port?: string): () => void {
    const ring = this.outlet
      ? (this.block.memory.remote as RingHandle<'packets'>)
      : this.output('packets', port).ring;
    const tap = new RingTap(ring);
    const deliver = (): void => {
      for (const { payload, firstItem, missed } of tap.waiting()) {
        listener({ payload: payload.slice(), sequence: firstItem, missed });
      }
    };
    return this.outlet && !this.closed ? this.outlet.add(deliver) : this.poll(deliver);
  }

  subscribeSpectrum(listener: SpectrumListener): () => void {
    if (!this.feed) throw new InputError(`${this.block.where} gives no spectra`);
    return this.closed ? (): void => {} : this.feed.subscribe(listener);
  }

  /** The ring of the block's equalised cells. */
  constellation(): RingHandle<'samples'> {
    const { type, memory, where } = this.block;
    if (type.remote !== 'constellation') throw new InputError(`${where} has no constellation`);
    return memory.remote as RingHandle<'samples'>;
  }

  /** An output of that kind: the first, if `port` is left out. */
  output<Kind extends PortKind>(
    kind: Kind,
    port?: string,
  ): { ring: RingHandle<Kind>; stream?: StreamProperties } {
    const { type, memory, streams, where } = this.block;
    const name = Object.keys(type.outputs).find((one) => type.outputs[one] === kind && one === (port ?? one));
    if (name !== undefined)
      return { ring: memory.outputs[name] as RingHandle<Kind>, stream: streams.get(name) };
    throw new InputError(`${where} gives no ${kind}${port === undefined ? '' : ` at ${quote(port)}`}`);
  }

  /** Calls `action` every few milliseconds, and once more at the block's end. Gives the function that cancels. */
  poll(action: (isLast: boolean) => void): () => void {
    if (!this.closed) this.polls.set(action, setInterval(action, POLL_MS, false));
    return () => {
      clearInterval(this.polls.get(action));
      this.polls.delete(action);
    };
  }
}
