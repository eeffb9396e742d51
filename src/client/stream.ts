import {
  decodeBinary,
  encodeBinary,
  STREAM_SUBPROTOCOL,
  TOKEN_SUBPROTOCOL,
} from '../server/stream/protocol.js';
import type {
  BlockAddress,
  ClientMessage,
  ServerMessage,
  Topic,
  TopicOptions,
  TopicValues,
} from '../server/stream/protocol.js';
import { checkBytes } from './checks.js';
import { apiUrl, type ClientOptions } from './http.js';

export interface StreamOptions {
  /** Told each time that the connection is made or lost, and of each failed attempt. */
  readonly onConnection?: (connected: boolean) => void;
  /** Told of each packet and each subscription that the daemon refuses. */
  readonly onError?: (error: Error) => void;
}

export interface Subscription {
  /** Settles at the daemon's first answer. One that was refused is still tried again at each reconnection. */
  readonly accepted: Promise<void>;
  cancel(): void;
}

export interface Publication extends Subscription {
  /** False, with nothing sent, while there is no connection. */
  send(packet: Uint8Array): boolean;
}

/** The WebSocket. It reconnects by itself, and then makes its subscriptions again. */
export interface Stream {
  /** `dropped` is the number of frames that were missed just before this one. */
  subscribe<T extends Topic>(
    topic: T,
    options: TopicOptions[T],
    listener: (value: TopicValues[T], dropped: number) => void,
  ): Subscription;
  /** Opens the way to an inlet. */
  publish(inlet: BlockAddress): Publication;
  close(): void;
}

/** As much of a WebSocket as browsers and the package `ws` have in common. */
interface Socket {
  binaryType: string;
  onmessage: ((event: { data: unknown }) => void) | null;
  onclose: (() => void) | null;
  onerror: (() => void) | null;
  send(data: string | ArrayBuffer): void;
  close(): void;
}
type SocketClass = new (url: string, protocols: string[]) => Socket;

interface Entry {
  readonly message: ClientMessage;
  readonly listener?: (value: never, dropped: number) => void;
  /** Present until the first answer. */
  settle?: (error?: Error) => void;
}

const RECONNECT_MS = 1000;

export class SocketStream implements Stream {
  private readonly entries = new Map<number, Entry>();
  private socket?: Socket;
  private connected = false;
  private closed = false;
  private timer?: ReturnType<typeof setTimeout>;
  private nextId = 1;

  constructor(
    private readonly client: ClientOptions,
    private readonly options: StreamOptions = {},
  ) {
    void this.connect();
  }

  subscribe<T extends Topic>(
    topic: T,
    options: TopicOptions[T],
    listener: (value: TopicValues[T], dropped: number) => void,
  ): Subscription {
    if (typeof listener !== 'function')
      throw new TypeError('subscribe takes a topic, its options and a listener');
    return this.add({
      message: { ...options, type: 'subscribe', id: this.nextId++, topic } as ClientMessage,
      listener,
    });
  }

  publish({ pipeline, block }: BlockAddress): Publication {
    const id = this.nextId++;
    const send = (packet: Uint8Array): boolean =>
      this.send(encodeBinary({ topic: 'packets', id, data: checkBytes(packet) }));
    return { ...this.add({ message: { type: 'publish', id, pipeline, block } }), send };
  }

  close(): void {
    this.closed = true;
    this.connected = false;
    clearTimeout(this.timer);
    this.socket?.close();
    for (const { settle } of this.entries.values()) settle?.(new Error('the stream was closed'));
  }

  private add(entry: Entry): Subscription {
    if (this.closed) throw new Error('the stream is closed');
    const { id } = entry.message;
    const accepted = new Promise<void>(
      (resolve, reject) => (entry.settle = (error) => (error ? reject(error) : resolve())),
    );
    // A caller who does not wait for it hears of a refusal through `onError`.
    accepted.catch(() => undefined);
    this.entries.set(id, entry);
    this.send(JSON.stringify(entry.message));
    const cancel = (): void => {
      if (this.entries.delete(id)) this.send(JSON.stringify({ type: 'cancel', id } satisfies ClientMessage));
    };
    return { accepted, cancel };
  }

  private send(data: string | ArrayBuffer): boolean {
    if (this.connected) this.socket?.send(data);
    return this.connected;
  }

  private async connect(): Promise<void> {
    // Node 20 has no WebSocket of its own.
    const WebSocket = ((globalThis as { WebSocket?: unknown }).WebSocket ??
      (await import('ws')).default) as SocketClass;
    if (this.closed) return;
    const token =
      this.client.token &&
      encodeURIComponent(this.client.token).replaceAll('(', '%28').replaceAll(')', '%29');
    const url = apiUrl(this.client, 'stream').href.replace(/^http/, 'ws');
    const socket = (this.socket = new WebSocket(url, [
      STREAM_SUBPROTOCOL,
      ...(token ? [TOKEN_SUBPROTOCOL + token] : []),
    ]));
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => {
      // Unlike a browser, `ws` goes on delivering until the other end has closed too.
      if (this.closed) return;
      if (typeof data === 'string') this.takeText(JSON.parse(data));
      else this.takeBinary(data as ArrayBuffer);
    };
    // A close follows every error.
    socket.onerror = () => undefined;
    socket.onclose = () => {
      this.connected = false;
      if (this.closed) return;
      this.timer = setTimeout(() => void this.connect(), RECONNECT_MS);
      this.options.onConnection?.(false);
    };
  }

  private takeText(message: ServerMessage): void {
    if (message.type === 'hello') {
      this.connected = true;
      for (const entry of this.entries.values()) this.send(JSON.stringify(entry.message));
      return this.options.onConnection?.(true);
    }
    const entry = this.entries.get(message.id ?? NaN);
    if (message.type === 'data') return entry?.listener?.(message.value as never, message.dropped);
    const error = message.type === 'error' ? new Error(message.detail) : undefined;
    if (error) this.options.onError?.(error);
    entry?.settle?.(error);
    delete entry?.settle;
  }

  private takeBinary(buffer: ArrayBuffer): void {
    const frame = decodeBinary(buffer);
    if (frame) this.entries.get(frame.id)?.listener?.(frame as never, frame.dropped);
  }
}
