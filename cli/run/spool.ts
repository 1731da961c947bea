import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { failing } from '../usage-error.ts';
import type { ProgramReader } from './program-reader.ts';
import { contextId, FAILURE, FIRST_SEGMENT, SPARE } from '../../preload/spool-format.ts';
import { SpooledContext } from './spooled-context.ts';

const POLL_MS = 25;
/** A launcher such as npm may end before the program does, which is then still shutting down. */
const LINGER_MS = 2000;

function makeFolder(): string {
  let folder;
  try {
    folder = mkdtempSync(join(tmpdir(), 'pubscope-run-'));
    writeFileSync(join(folder, SPARE), '');
    return folder;
  } catch (error) {
    if (folder !== undefined) rmSync(folder, { recursive: true });
    return failing(`make a folder in ${tmpdir()}`)(error as Error);
  }
}

/** Nothing of this process runs after a SIGKILL, so a shell waits for the end of a pipe from it. */
function removeAfterDeath(folder: string): ChildProcess {
  const stdio = ['pipe', 'ignore', 'ignore'] satisfies StdioOptions;
  return spawn('sh', ['-c', 'read line; rm -rf "$0"', folder], { stdio, detached: true }).on(
    'error',
    () => {},
  );
}

/** The private folder that a program's contexts write to. It hands what arrives to the readers. */
export class Spool {
  readonly folder = makeFolder();
  /** Set once the program has been asked to end. */
  wasInterrupted = false;
  /** Whether any Node process has reported. */
  wasUsed = false;
  readonly #janitor = removeAfterDeath(this.folder);
  readonly #readers: readonly ProgramReader[];
  readonly #contexts = new Map<string, SpooledContext>();

  constructor(readers: readonly ProgramReader[]) {
    this.#readers = readers;
  }

  /** Reads until `ended` has settled and all that was written has been passed on. */
  async follow(ended: Promise<unknown>): Promise<void> {
    let deadline = Infinity;
    const linger = (): void => void (deadline = performance.now() + LINGER_MS);
    ended.then(linger, linger);
    for (;;) {
      const hasEnded = deadline < Infinity;
      const hasRead = this.#poll({ isLast: performance.now() > deadline });
      if (hasEnded && this.#contexts.size === 0) return;
      await (hasRead ? setImmediate() : setTimeout(POLL_MS));
    }
  }

  remove(): void {
    // A process that outlives the program may be making a file.
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    this.#janitor.kill();
  }

  /** Whether anything was read. */
  #poll({ isLast }: { isLast: boolean }): boolean {
    // Asked first, so that nothing can be written between the last read and the close.
    const ended = new Set([...this.#contexts.values()].filter(({ isRunning }) => !isRunning));
    this.#findContexts();
    let hasRead = false;
    for (const [id, context] of this.#contexts) {
      if (!ended.has(context) && !isLast) {
        if (context.read()) hasRead = true;
        continue;
      }
      const wasRunning = !ended.has(context) && context.isRunning;
      context.readRest();
      context.close({ wasRunning, wasInterrupted: this.wasInterrupted });
      this.#contexts.delete(id);
    }
    return hasRead;
  }

  #findContexts(): void {
    const names = readdirSync(this.folder).toSorted((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    for (const name of names) {
      const [, pid, threadId, errno, total] = FIRST_SEGMENT.exec(name) ?? FAILURE.exec(name) ?? [];
      if (pid === undefined) continue;
      const context = this.#contextOf(Number(pid), Number(threadId));
      if (errno !== undefined) context.noteFailure({ errno: Number(errno), total: Number(total) });
    }
  }

  #contextOf(pid: number, threadId: number): SpooledContext {
    const id = contextId(pid, threadId);
    const context = this.#contexts.get(id) ?? new SpooledContext(this.folder, pid, threadId, this.#readers);
    this.#contexts.set(id, context);
    this.wasUsed = true;
    return context;
  }
}
