/** Something the user gave is wrong. Commands exit with status 2, and the message is shown as it is. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of a failed system call, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function requireInRange(name: string, value: number, lowest: number, highest: number): void {
  if (!(typeof value === 'number' && value >= lowest && value <= highest)) {
    throw new InputError(`${name} must be ${describeRange(lowest, highest)}, not ${shown(value)}`);
  }
}

export function requireInteger(name: string, value: number, lowest: number, highest: number): void {
  if (!Number.isInteger(value) || value < lowest || value > highest) {
    throw new InputError(
      `${name} must be a whole number ${describeRange(lowest, highest)}, not ${shown(value)}`,
    );
  }
}

function describeRange(lowest: number, highest: number): string {
  return highest === Infinity ? `from ${lowest} up` : `from ${lowest} to ${highest}`;
}

/** A JavaScript caller can give text, which must not look like the number that it spells. */
function shown(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Runs `action`, and opens the message of any `InputError` from it with `where`. */
export function inContext<T>(where: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${where}: ${error.message}`, { cause: error })
      : error;
  }
}
