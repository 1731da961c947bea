import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { pathToFileURL } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import type { Context } from '../../trace/format.ts';
import { plural } from '../../trace/text/format.ts';
import { printable } from '../../trace/text/printable.ts';
import { withoutRecords } from '../../trace/wire/empty-batch.ts';
import { type Batch, type Command, PROTOCOL, SNAPSHOT_SEQ } from '../../trace/wire/protocol.ts';
import type { Link } from '../../trace/wire/recording.ts';
import { isAlive } from './is-alive.ts';
import type { ProgramReader } from './program-reader.ts';
import {
  commandsName,
  contextId,
  failureName,
  MARKS,
  segmentName,
  terminatedName,
  type WriteFailure,
} from '../../preload/spool-format.ts';

const CUT_SHORT = 'It was killed, so its end may be missing.';
const STILL_RUNNING = 'It was still running when the program ended, so its end is missing.';

/** Well above all that a context leaves unread. */
const MAX_LAST_CHUNKS = 1000;

const chunk = Buffer.allocUnsafe(2 ** 20);

const causeOf = ({ errno }: WriteFailure): string =>
  getSystemErrorMap().get(errno)?.[1] ?? `system error ${errno}`;

/** The command's end of one process or worker thread. */
export class SpooledContext {
  readonly #folder: string;
  readonly #id: string;
  readonly #pid: number;
  readonly #isThread: boolean;
  readonly #url = pathToFileURL(`${process.cwd()}/`).href;
  readonly #links: Link[];
  readonly #decoder = new StringDecoder();
  #segment = 0;
  #position = 0;
  #partialLine = '';
  #lastBatch: string | undefined;
  #failure: WriteFailure | undefined;
  #isBehind = false;
  #hasEnded = false;
  #isClosed = false;

  constructor(folder: string, pid: number, threadId: number, readers: readonly ProgramReader[]) {
    this.#folder = folder;
    this.#id = contextId(pid, threadId);
    this.#pid = pid;
    this.#isThread = threadId > 0;
    this.#links = readers.map((reader) => reader.open(this.#url, (command) => this.#send(command)));
    for (const link of this.#links) link.start();
  }

  /** Whether it may still write. */
  get isRunning(): boolean {
    if (this.#isThread && (this.#hasEnded || existsSync(this.#path(terminatedName(this.#id))))) return false;
    return isAlive(this.#pid);
  }

  /** It writes no more, so the readers get the rest, and then a batch by which they count what is lost. */
  noteFailure(failure: WriteFailure): void {
    if (failure.total === this.#failure?.total) return;
    this.#failure = failure;
    this.readRest();
    const note = `It could not write to the temporary folder (${causeOf(failure)}), so its end is missing.`;
    this.#describe({ note, recordingFailed: true }, failure.total);
  }

  /** Passes on the next part of what it has written. False if there was none. */
  read(): boolean {
    const path = this.#path(segmentName(this.#id, this.#segment));
    if (!existsSync(path)) return false;
    const file = openSync(path, 'r');
    const length = readSync(file, chunk, 0, chunk.length, this.#position);
    closeSync(file);
    this.#position += length;
    const lines = (this.#partialLine + this.#decoder.write(chunk.subarray(0, length))).split('\n');
    this.#partialLine = lines.pop()!;
    for (const line of lines) this.#take(line);
    return length > 0;
  }

  /** Passes on what is left. A context that still runs could keep that up for ever, so there is a limit. */
  readRest(): void {
    for (let chunks = 0; chunks < MAX_LAST_CHUNKS; chunks++) if (!this.read()) return;
  }

  /** `wasInterrupted` says that the program was asked to end, by Ctrl+C or the like, and so not killed outright. */
  close({ wasRunning, wasInterrupted }: { wasRunning: boolean; wasInterrupted: boolean }): void {
    const isWhole = !this.#isBehind && this.#partialLine === '' && (this.#isThread || wasInterrupted);
    const needsNote = !this.#hasEnded && !this.#failure && this.#lastBatch !== undefined;
    if (needsNote && wasRunning) this.#describe({ note: STILL_RUNNING });
    else if (needsNote && !isWhole) this.#describe({ note: CUT_SHORT });
    if (this.#failure) this.#sayWhatIsLost(this.#failure);
    this.#isClosed = true;
    for (const link of this.#links) link.close();
    const names = [segmentName(this.#id, this.#segment), commandsName(this.#id), terminatedName(this.#id)];
    if (this.#failure) names.push(failureName(this.#id, this.#failure));
    for (const name of names) rmSync(this.#path(name), { force: true });
  }

  #path(name: string): string {
    return join(this.#folder, name);
  }

  #take(line: string): void {
    switch (line) {
      case MARKS.behind:
      case MARKS.level:
        this.#isBehind = line === MARKS.behind;
        break;
      case MARKS.ended:
        this.#hasEnded = true;
        break;
      case MARKS.next:
        rmSync(this.#path(segmentName(this.#id, this.#segment)), { force: true });
        this.#segment++;
        this.#position = 0;
        break;
      default:
        this.#lastBatch = line;
        for (const link of this.#links) link.receive(line);
    }
  }

  #sayWhatIsLost(failure: WriteFailure): void {
    const { context, total } = this.#header();
    const lost = plural(Math.max(0, failure.total - total), 'publish', 'publishes');
    const message = `${context.name ?? 'the program'} lost ${lost}, since it could not write to ${dirname(this.#folder)}`;
    console.error(`pubscope: ${printable(message)}: ${causeOf(failure)}. TMPDIR can name another folder`);
  }

  /** That of its last batch, or of one that it might have written first. */
  #header(): Batch {
    const context = { id: this.#id, kind: 'node', url: this.#url, timerResolution: 0, enabled: true };
    const first = {
      protocol: PROTOCOL,
      source: this.#id,
      context,
      origin: Date.now(),
      now: 0,
      total: 0,
      cleared: 0,
    };
    return withoutRecords(this.#lastBatch ?? JSON.stringify(first));
  }

  /** Gives the readers an empty batch that says more about the context. They put down a higher `total` as dropped. */
  #describe(fields: Pick<Context, 'note' | 'recordingFailed'>, total = 0): void {
    const batch = this.#header();
    const context = { ...batch.context, ...fields };
    const text = JSON.stringify({
      ...batch,
      seq: SNAPSHOT_SEQ,
      context,
      total: Math.max(total, batch.total),
    });
    for (const link of this.#links) link.receive(text);
  }

  #send(command: Command): void {
    if (this.#isClosed) return;
    if (command.type !== 'start' && command.type !== 'mute' && command.type !== 'trap') return;
    try {
      appendFileSync(this.#path(commandsName(this.#id)), `${JSON.stringify(command)}\n`);
    } catch {
      // The folder is full, which the context is about to find and tell.
    }
  }
}
