/** Named numbers in shared memory: one float64 each, in the order of `names`. It can be sent in a message. */
export interface MetersHandle {
  readonly names: readonly string[];
  readonly values: Float64Array;
  /** How many of them, the first, are counters. */
  readonly counters: number;
}

/** Counters start at 0. Gauges start at NaN, which means that nothing has been measured yet. */
export function createMeters(counters: readonly string[], gauges: readonly string[] = []): MetersHandle {
  const names = [...counters, ...gauges];
  const values = new Float64Array(new SharedArrayBuffer(8 * names.length));
  return { names, values: values.fill(NaN, counters.length), counters: counters.length };
}

/** One thread writes each meter, and any may read it: an aligned 8-byte store is never seen half done. */
export class Meters<Name extends string = string> {
  private readonly values: Float64Array;
  /** What each counter had reached at the last fresh start. */
  private readonly bases: Float64Array;
  private readonly counters: number;
  private readonly places: ReadonlyMap<string, number>;

  constructor(readonly handle: MetersHandle) {
    const { names, values, counters } = handle;
    this.bases = new Float64Array(names.length);
    this.counters = counters;
    this.values = values;
    this.places = new Map(names.map((name, place) => [name, place]));
  }

  get(name: Name): number {
    const place = this.placeOf(name);
    return this.values[place] - this.bases[place];
  }

  set(name: Name, value: number): void {
    const place = this.placeOf(name);
    this.values[place] = this.bases[place] + value;
  }

  add(name: Name, amount: number = 1): void {
    this.values[this.placeOf(name)] += amount;
  }

  /** The gauges are cleared. The writer counts from zero again, while readers see the totals go on rising. */
  startAfresh(): void {
    this.bases.set(this.values.subarray(0, this.counters));
    this.values.fill(NaN, this.counters);
  }

  private placeOf(name: string): number {
    const place = this.places.get(name);
    if (place === undefined) throw new Error(`no counter or gauge is declared as "${name}"`);
    return place;
  }
}
