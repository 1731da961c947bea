import { appendFileSync, closeSync, existsSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { pathToFileURL } from 'node:url';
import { withoutRecords } from '../../trace/wire/empty-batch.ts';
import { type Command, SNAPSHOT_SEQ } from '../../trace/wire/protocol.ts';
import type { Link } from '../../trace/wire/recording.ts';
import { isAlive } from './is-alive.ts';
import type { ProgramReader } from './program-reader.ts';
import { commandsName, contextId, MARKS, segmentName, terminatedName } from './spool-format.ts';

const CUT_SHORT = 'It was killed, so its end may be missing.';
const STILL_RUNNING = 'It was still running when the program ended, so its end is missing.';

/** Well above all that a context leaves unread. */
const MAX_LAST_CHUNKS = 1000;

const chunk = Buffer.allocUnsafe(2 ** 20);

/** The command's end of one process or worker thread. */
export class SpooledContext {
  readonly #folder: string;
  readonly #id: string;
  readonly #pid: number;
  readonly #isThread: boolean;
  readonly #links: Link[];
  readonly #decoder = new StringDecoder();
  #segment = 0;
  #position = 0;
  #partialLine = '';
  #lastBatch: string | undefined;
  #isBehind = false;
  #hasEnded = false;
  #isClosed = false;

  constructor(folder: string, pid: number, threadId: number, readers: readonly ProgramReader[]) {
    this.#folder = folder;
    this.#id = contextId(pid, threadId);
    this.#pid = pid;
    this.#isThread = threadId > 0;
    const url = pathToFileURL(`${process.cwd()}/`).href;
    this.#links = readers.map((reader) => reader.open(url, (command) => this.#send(command)));
    for (const link of this.#links) link.start();
  }

  /** Whether it may still write. */
  get isRunning(): boolean {
    if (this.#isThread && (this.#hasEnded || existsSync(this.#path(terminatedName(this.#id))))) return false;
    return isAlive(this.#pid);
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
    if (!this.#hasEnded && wasRunning) this.#addNote(STILL_RUNNING);
    else if (!this.#hasEnded && !isWhole) this.#addNote(CUT_SHORT);
    this.#isClosed = true;
    for (const link of this.#links) link.close();
    const names = [segmentName(this.#id, this.#segment), commandsName(this.#id), terminatedName(this.#id)];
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

  #addNote(note: string): void {
    if (this.#lastBatch === undefined) return;
    const batch = withoutRecords(this.#lastBatch);
    this.#take(JSON.stringify({ ...batch, seq: SNAPSHOT_SEQ, context: { ...batch.context, note } }));
  }

  #send(command: Command): void {
    if (this.#isClosed) return;
    if (command.type !== 'start' && command.type !== 'mute' && command.type !== 'trap') return;
    appendFileSync(this.#path(commandsName(this.#id)), `${JSON.stringify(command)}\n`);
  }
}
