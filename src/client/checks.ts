// What the daemon would never get to see, and so cannot refuse itself.
import type { ClientOptions } from './http.js';

/** Gives a copy, with the URL parsed. */
export function checkOptions(options: ClientOptions): ClientOptions {
  const { url, token, ...strangers } = { ...options };
  const [stranger] = Object.keys(strangers);
  if (stranger) throw new TypeError(`a client takes url and token, but not "${stranger}"`);
  if (!/^https?:\/\//i.test(String(url))) {
    throw new TypeError(`url must be like http://127.0.0.1:7373, not "${String(url)}"`);
  }
  // The message must not repeat it.
  if (token !== undefined && (typeof token !== 'string' || /[^\x21-\x7e]/.test(token))) {
    throw new TypeError('token must be printable ASCII, with no space');
  }
  return { url: new URL(url), token };
}

export function checkBytes(packet: Uint8Array): Uint8Array {
  if (packet instanceof Uint8Array) return packet;
  throw new TypeError("a packet's bytes must be a Uint8Array");
}
