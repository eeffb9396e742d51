import { Doorbell, ringDoorbell, type DoorbellHandle } from '../stream/doorbell.js';

/** Listeners on the main thread to what another thread writes. While there are none, that thread wakes nobody. */
export class DoorbellWatch<Listener> {
  readonly listeners = new Set<Listener>();
  private readonly doorbell: Doorbell;
  private watching = false;

  /** `deliver` is called after each ring, or once for several. It takes only what is there at the time. */
  constructor(
    private readonly handle: DoorbellHandle,
    private readonly deliver: () => void,
  ) {
    this.doorbell = new Doorbell(handle);
  }

  /** Gives the function that removes it. */
  add(listener: Listener): () => void {
    this.listeners.add(listener);
    if (!this.watching) void this.watch();
    return () => void this.listeners.delete(listener);
  }

  /** Delivers what is left, and removes every listener. */
  close(): void {
    this.deliver();
    this.listeners.clear();
    ringDoorbell(this.handle);
  }

  private async watch(): Promise<void> {
    this.watching = true;
    while (this.listeners.size > 0) {
      // Yielding to the event loop here keeps a fast writer from starving it.
      await new Promise(setImmediate);
      this.doorbell.listen();
      this.deliver();
      if (this.listeners.size > 0) await this.doorbell.waitAsync();
    }
    this.watching = false;
  }
}
