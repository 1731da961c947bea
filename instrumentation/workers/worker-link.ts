import { type Command, type Preferences, SNAPSHOT_SEQ } from '../../trace/wire/protocol.ts';
import { now, origin } from '../recorder/clock.ts';
import { KeptBatches } from './kept-batches.ts';
import { ANNOUNCED, CLOSED, OWNER, type WorkerMessage } from '../recorder/stream/worker-messages.ts';

type Reply = (batch: string) => void;

/** Someone who follows the workers live, and how far they have read each source. */
export interface Reader {
  readonly reply: Reply;
  readonly cursors: Record<string, number>;
  preferences: Preferences;
}

interface Read {
  readonly take: Reply;
  readonly finish: (answered: boolean) => void;
}

const ENDED = 'This worker has ended. Anything it published in its last moments may be missing.';
const SILENT = 'This worker did not answer: it is busy or paused. Its latest publishes may be missing.';
const UNKNOWN = 'A traced worker never answered: it does not import pubscope, failed to load, or is busy.';

/** Before the name of a reader further out, whose own owner goes by `OWNER` too. */
const RELAYED = '>';

/** For the batches that were on their way when the worker ended. */
const GRACE = 250;

// Taken once, so that fake timers installed later cannot make an export hang.
const setTimer = /* @__PURE__ */ (() => globalThis.setTimeout)();
const clearTimer = /* @__PURE__ */ (() => globalThis.clearTimeout)();

/** The batch of a worker further in already names the connection to its own owner. */
const withConnectionId = (batch: string, id: string): string =>
  batch.startsWith('{"line":') ? batch : `{"line":"${id}",${batch.slice(1)}`;

/** The owner's end of the port to one worker. Readers talk to the worker, and to its kept batches once it is gone. */
export class WorkerLink {
  readonly kept = new KeptBatches();
  readonly #connectionId: string;
  readonly #port: MessagePort;
  readonly #readers: ReadonlyMap<string, Reader>;
  readonly #reads = new Map<string, Read>();
  #lastRead = 0;
  #endedAt: number | undefined;
  #drained = false;

  constructor(port: MessagePort, readers: ReadonlyMap<string, Reader>, connectionId: string) {
    this.#connectionId = connectionId;
    this.#port = port;
    this.#readers = readers;
    port.onmessage = ({ data }: MessageEvent<WorkerMessage>) => this.#receive(data);
    this.#startAll();
  }

  get ended(): boolean {
    return this.#drained;
  }

  send(command: Command): void {
    if (this.#endedAt === undefined) this.#port.postMessage({ ...command, reader: RELAYED + command.reader });
    else if (command.type === 'start' && this.#drained) this.#catchUp(this.#readers.get(command.reader)!);
  }

  /** Never hangs: a worker that stays silent is read from its kept batches, with a note that says so. */
  read(reply: Reply): Promise<void> {
    this.#lastRead++;
    const reader = `read-${this.#lastRead}`;
    // A worker gives up on the workers inside it before its own owner gives up on it.
    const patience = globalThis.document ? 3000 : 2000;
    return new Promise((resolve) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const finish = (answered: boolean): void => {
        clearTimer(timer);
        this.#reads.delete(reader);
        if (!answered) for (const batch of this.#replay({})) reply(batch);
        resolve();
      };
      if (this.#drained) return finish(false);
      const wait = (): void => {
        clearTimer(timer);
        timer = setTimer(() => finish(false), patience);
      };
      const take = (batch: string): void => {
        wait();
        reply(batch);
      };
      this.#reads.set(reader, { take, finish });
      wait();
      this.#port.postMessage({ reader, type: 'read' } satisfies Command);
    });
  }

  end(): void {
    if (this.#endedAt !== undefined) return;
    this.#endedAt = origin() + now() / 1000;
    setTimer(() => {
      this.#drained = true;
      for (const read of this.#reads.values()) read.finish(false);
      for (const reader of this.#readers.values()) this.#catchUp(reader);
    }, GRACE);
  }

  #receive(message: WorkerMessage): void {
    if (message === ANNOUNCED) return this.#startAll();
    if (message === CLOSED) return this.end();
    const [reader, text] = message;
    if (text === undefined) return this.#reads.get(reader)?.finish(true);
    const batch = withConnectionId(text, this.#connectionId);
    if (reader.startsWith(RELAYED)) return this.#readers.get(reader.slice(RELAYED.length))?.reply(batch);
    if (reader !== OWNER) return this.#reads.get(reader)?.take(batch);
    const { source, seq } = this.kept.add(batch);
    if (seq !== SNAPSHOT_SEQ) this.#port.postMessage({ reader, type: 'ack', source, seq } satisfies Command);
    if (this.#drained) for (const each of this.#readers.values()) this.#catchUp(each);
  }

  #startAll(): void {
    for (const [reader, { cursors, preferences }] of this.#readers)
      this.send({ ...preferences, reader, type: 'start', cursors });
  }

  #catchUp({ cursors, reply }: Reader): void {
    for (const batch of this.#replay(cursors)) reply(batch);
  }

  #replay(cursors: Record<string, number>): string[] {
    return this.kept.replay(cursors, this.#whySilent(), this.#endedAt);
  }

  #whySilent(): string {
    if (this.kept.empty) return UNKNOWN;
    return this.#endedAt === undefined ? SILENT : ENDED;
  }
}
