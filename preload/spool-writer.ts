import fs from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import type { Command } from '../trace/wire/protocol.ts';
import { commandsName, contextId, failureName, MARKS, segmentName, SPARE } from './spool-format.ts';

// Taken once, since a program's tests may replace them.
const { closeSync, existsSync, openSync, readFileSync, renameSync, statSync, writeSync } = fs;

const SEGMENT_BYTES = 8 * 2 ** 20;
const MAX_UNREAD_SEGMENTS = 16;

/** A context's end of the spool. It never throws. */
export class SpoolWriter {
  readonly #folder: string;
  readonly #id = contextId(process.pid, threadId);
  #file: number | undefined;
  #segment = 0;
  #bytes = 0;
  #commandBytes = 0;
  /** Why it can write no more, and the empty file whose name says so. */
  #failure: { readonly errno: number; path?: string } | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Whether the command has left so much unread that no more should be written. */
  get isFull(): boolean {
    const oldest = this.#segment - MAX_UNREAD_SEGMENTS;
    return oldest >= 0 && existsSync(join(this.#folder, segmentName(this.#id, oldest)));
  }

  write(line: string): void {
    if (this.#failure) return;
    try {
      this.#append(line);
      if (this.#bytes < SEGMENT_BYTES) return;
      this.#append(MARKS.next);
      closeSync(this.#file!);
      this.#file = undefined;
      this.#bytes = 0;
      this.#segment++;
    } catch (error) {
      // The disk is full, or the command has gone. A stack overflow passes, and costs only this line.
      if (!(error instanceof RangeError))
        this.#failure = { errno: (error as NodeJS.ErrnoException).errno ?? 0 };
    }
  }

  /** Once writing has failed, tells the command how many publishes there have been, so that it can count the loss. */
  noteTotal(total: number): void {
    const failure = this.#failure;
    if (!failure) return;
    const path = join(this.#folder, failureName(this.#id, { errno: failure.errno, total }));
    try {
      if (failure.path === undefined) this.#makeEmptyFile(path);
      else renameSync(failure.path, path);
      failure.path = path;
    } catch {
      // The command has gone, or another context has taken the spare file and so told it of a failure.
    }
  }

  /** Those that have come since the last call. */
  takeCommands(): Command[] {
    const path = join(this.#folder, commandsName(this.#id));
    try {
      if ((statSync(path, { throwIfNoEntry: false })?.size ?? 0) <= this.#commandBytes) return [];
      const unread = readFileSync(path).subarray(this.#commandBytes);
      const whole = unread.subarray(0, unread.lastIndexOf('\n') + 1);
      this.#commandBytes += whole.length;
      return whole
        .toString()
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line) as Command);
    } catch {
      return [];
    }
  }

  #makeEmptyFile(path: string): void {
    try {
      closeSync(openSync(path, 'a', 0o600));
    } catch {
      renameSync(join(this.#folder, SPARE), path);
    }
  }

  #append(line: string): void {
    this.#file ??= openSync(join(this.#folder, segmentName(this.#id, this.#segment)), 'a', 0o600);
    const bytes = Buffer.from(`${line}\n`);
    for (let written = 0; written < bytes.length;) written += writeSync(this.#file, bytes, written);
    this.#bytes += bytes.length;
  }
}
