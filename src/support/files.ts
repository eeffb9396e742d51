// Blocking access to files, pipes and devices.
import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, readSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import type { BigIntStats } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from './errors.js';
import { requireInBounds } from './file-bounds.js';
import { settingName } from './setting-names.js';
import { open, transfer } from './system-calls.js';

const STANDARD_INPUT = 0;
const STANDARD_OUTPUT = 1;
const DISCARD_BYTES = 1 << 16;

/** The regular files that this thread is reading, by identity, so that no output can replace one. */
const openInputs = new Map<InputFile, string[]>();
let standardOutputClaimed = false;

export interface OutputOptions {
  /** Allows an existing file to be replaced. */
  readonly force?: boolean;
}

export function isStandardInput(path: string): boolean {
  return path === '-' || path === '/dev/stdin';
}

export function isStandardOutput(path: string): boolean {
  return path === '-' || path === '/dev/stdout';
}

/** Whether standard output has been named as an output, so that nothing else may be printed there. */
export function isStandardOutputClaimed(): boolean {
  return standardOutputClaimed;
}

/** A file, pipe or device, read from its start. `-` is standard input. */
export class InputFile {
  /** The name for messages. */
  readonly name: string;
  /** Unknown for a stream: a pipe, a device or standard input. */
  readonly sizeBytes: number | undefined;
  private descriptor: number | undefined;
  private offset = 0;
  /** The bytes from `offset` on that `peek` has fetched. */
  private ahead = Buffer.alloc(0);

  /** `companions` are files that belong with this one, and are protected from outputs as it is. */
  constructor(path: string, companions: readonly string[] = []) {
    requireInBounds(isStandardInput(path) ? '/dev/stdin' : path, 'read');
    this.name = isStandardInput(path) ? 'standard input' : path;
    this.descriptor = isStandardInput(path) ? STANDARD_INPUT : open(path, 'r');
    const status = fstatSync(this.descriptor, { bigint: true });
    if (status.isDirectory()) {
      this.close();
      throw new InputError(`cannot read ${this.name}: it is a folder, not a file`);
    }
    if (!status.isFile()) return;
    openInputs.set(this, [status, ...companions.flatMap((name) => statusOf(name) ?? [])].map(identityOf));
    // Standard input may have been read in part already.
    if (!isStandardInput(path)) this.sizeBytes = Number(status.size);
  }

  get position(): number {
    return this.offset;
  }

  /** Fills `bytes`, waiting if need be, and returns the count. It is short only at the end. */
  read(bytes: Uint8Array): number {
    const known = this.ahead.copy(bytes);
    const count = known + this.fetch(bytes.subarray(known));
    if (known > 0) this.ahead = this.ahead.subarray(known);
    this.offset += count;
    return count;
  }

  /** The next `count` bytes, or as many as there are, which stay unread. */
  peek(count: number): Buffer {
    if (this.ahead.length < count) {
      const more = Buffer.alloc(count - this.ahead.length);
      this.ahead = Buffer.concat([this.ahead, more.subarray(0, this.fetch(more))]);
    }
    return this.ahead.subarray(0, count);
  }

  /** Goes to `position`, or to the end if that comes first. A stream can only go forward. */
  moveTo(position: number): void {
    if (position === this.offset) return;
    if (this.sizeBytes !== undefined) {
      this.offset = Math.min(position, this.sizeBytes);
      this.ahead = this.ahead.subarray(0, 0);
      return;
    }
    if (position < this.offset) throw new InputError(`${this.name} is a stream, which can be read only once`);
    const discarded = Buffer.alloc(Math.min(position - this.offset, DISCARD_BYTES));
    while (this.offset < position) {
      if (this.read(discarded.subarray(0, position - this.offset)) === 0) return;
    }
  }

  close(): void {
    if (this.descriptor !== undefined && this.descriptor !== STANDARD_INPUT) closeSync(this.descriptor);
    this.descriptor = undefined;
    openInputs.delete(this);
  }

  /** Reads what follows the bytes ahead. */
  private fetch(bytes: Uint8Array): number {
    let filled = 0;
    while (filled < bytes.length) {
      const position = this.sizeBytes === undefined ? null : this.offset + this.ahead.length + filled;
      const count = transfer('read', this.name, this.descriptor, (descriptor) =>
        readSync(descriptor, bytes, filled, bytes.length - filled, position),
      );
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }
}

/** A new file, or an existing pipe or device. `-` is standard output. Open the inputs first, to protect them. */
export class OutputFile {
  /** The name for messages. */
  readonly name: string;
  /** Whether `overwrite` can be used. */
  readonly isSeekable: boolean;
  private descriptor: number | undefined;
  private length = 0;

  constructor(path: string, options: OutputOptions = {}) {
    // Creating exclusively also protects a file that appears after the check.
    const mode = checkOutputPath(path, options) || options.force ? 'w' : 'wx';
    this.name = isStandardOutput(path) ? 'standard output' : path;
    this.descriptor = isStandardOutput(path) ? STANDARD_OUTPUT : open(path, mode);
    this.isSeekable = !isStandardOutput(path) && fstatSync(this.descriptor).isFile();
  }

  /** All that has been written, which includes the first part of a write that failed. */
  get sizeBytes(): number {
    return this.length;
  }

  /** Writes all of `bytes`. Nothing is held back, so they outlive a crash of the process. */
  write(bytes: Uint8Array): void {
    for (const start = this.length; this.length < start + bytes.length;) {
      this.length += this.put(bytes.subarray(this.length - start), null);
    }
  }

  /** Replaces bytes that were written before. */
  overwrite(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length;) done += this.put(bytes.subarray(done), position + done);
  }

  close(): void {
    if (this.descriptor !== undefined && this.descriptor !== STANDARD_OUTPUT) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private put(bytes: Uint8Array, position: number | null): number {
    return transfer('write', this.name, this.descriptor, (descriptor) =>
      writeSync(descriptor, bytes, 0, bytes.length, position),
    );
  }
}

/** Refuses an output before any work is spent on it. Returns whether something is there already. */
export function checkOutputPath(path: string, { force }: OutputOptions): boolean {
  requireInBounds(isStandardOutput(path) ? '/dev/stdout' : path, 'write');
  if (isStandardOutput(path)) {
    refuseInput('standard output', fstatSync(STANDARD_OUTPUT, { bigint: true }));
    standardOutputClaimed = true;
    return true;
  }
  const status = statusOf(path);
  if (!statusOf(dirname(path))) throw new InputError(`cannot write ${path}: its folder does not exist`);
  if (status?.isDirectory()) throw new InputError(`cannot write ${path}: it is a folder, not a file`);
  if (status?.isFile()) {
    refuseInput(path, status);
    if (!force) throw new InputError(`${path} exists already; use ${settingName('force')} to replace it`);
  }
  return status !== undefined;
}

export function writeWholeFile(
  path: string,
  content: Uint8Array | string,
  options: OutputOptions = {},
): void {
  const file = new OutputFile(path, options);
  try {
    file.write(typeof content === 'string' ? Buffer.from(content) : content);
  } finally {
    file.close();
  }
}

/** Replaces a file in one step: after a crash or on a full disk, it holds either the old or the new content. */
export function replaceWholeFile(path: string, content: string): void {
  const draft = join(dirname(path), `${randomUUID()}.tmp`);
  try {
    writeWholeFile(draft, content);
    renameSync(draft, path);
  } catch (error) {
    throw new Error(messageOf(error).replaceAll(draft, path), { cause: error });
  } finally {
    rmSync(draft, { force: true });
  }
}

function refuseInput(name: string, status: BigIntStats): void {
  if ([...openInputs.values()].flat().includes(identityOf(status))) {
    throw new InputError(`cannot write ${name}: it is also the input; choose another name`);
  }
}

function identityOf(status: BigIntStats): string {
  return `${status.dev}:${status.ino}`;
}

function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    // Opening the path will tell why.
    return undefined;
  }
}
