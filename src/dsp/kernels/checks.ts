/** Guards a count or a position that a kernel is given, as `requireLength` guards its buffers. */
export function requireWhole(name: string, value: number, lowest: number, highest: number): void {
  if (!Number.isInteger(value) || value < lowest || value > highest) {
    throw new RangeError(`${name} is ${value}, not a whole number from ${lowest} to ${highest}`);
  }
}
