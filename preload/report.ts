import { isMainThread, parentPort } from 'node:worker_threads';
import { intercept } from '../instrumentation/patch/patch-method.ts';
import { tapSends } from '../instrumentation/patch/tap-sends.ts';
import { countKeptThoughHot } from '../instrumentation/ownership/tell-app-from-libraries.ts';
import { recorder } from '../instrumentation/recorder/recorder.ts';
import { theHub } from '../instrumentation/recorder/stream/hub.ts';
import { type Command, SNAPSHOT_SEQ } from '../trace/wire/protocol.ts';
import { MARKS } from './spool-format.ts';
import { contextName, isLauncher } from './entry.ts';
import { Pacer } from './pacer.ts';
import { SpoolWriter } from './spool-writer.ts';

const reader = 'run';
const POLL_MS = 200;
/** Spares parsing a whole batch. */
const POSITION = /"source":"([^"]+)","seq":(\d+)/;

/** A publish that is not yet decided, or still owes its stack, has to wait for a flush. */
function sealIfSafe(): boolean {
  if (recorder.draft.lateStacks > 0 || recorder.paused || recorder.waiting.size > 0) return false;
  recorder.stream.sealAndSend();
  return true;
}

const countRepeats = (): number => recorder.draft.thinned + countKeptThoughHot();

/** Reads every copy of the library in this context, and writes its batches to the spool. */
class Reporter {
  readonly #spool: SpoolWriter;
  /** How far each source has been written, and not yet been told. */
  readonly #unacknowledged = new Map<string, number>();
  readonly #cursors: Record<string, number> = {};
  #state: 'waiting' | 'reporting' | 'exiting' | 'silent' = 'waiting';
  #isBehind = false;
  #repeats = 0;
  /** How many publishes that are no repeats there had been at the last write. */
  #othersWritten = 0;
  readonly #pacer = new Pacer({
    writeNow: () => {
      const isWritten = sealIfSafe();
      if (isWritten) this.#noteWritten();
      return isWritten;
    },
    flush: () => this.#flush(),
    fallBehind: () => this.#mark({ isBehind: true }),
  });

  constructor(folder: string) {
    this.#spool = new SpoolWriter(folder);
  }

  /** Call it once the context's script is known. */
  begin(): void {
    if (this.#state !== 'waiting') return;
    this.#state = isLauncher() ? 'silent' : 'reporting';
    if (this.#state === 'silent') return;
    const hub = theHub();
    hub.name = contextName();
    hub.announce = () => this.#tell({ reader, type: 'start', cursors: this.#cursors, muted: [] });
    hub.announce();
    setInterval(() => this.#poll(), POLL_MS).unref();
  }

  changed(): void {
    if (this.#state === 'waiting' && process.argv.length > 1) this.begin();
    const repeats = countRepeats();
    if (this.#state === 'reporting') {
      const hasNewPublish = recorder.draft.total - repeats > this.#othersWritten;
      this.#pacer.changed({ wasRepeat: repeats > this.#repeats, hasNewPublish });
    }
    this.#repeats = repeats;
    if (this.#state === 'exiting') sealIfSafe();
  }

  catchUp(): void {
    if (this.#isBehind) this.#flush();
  }

  #flush(): void {
    this.#tell({ reader, type: 'flush' });
    this.#noteWritten();
  }

  #noteWritten(): void {
    this.#othersWritten = recorder.draft.total - countRepeats();
    this.#mark({ isBehind: this.#unacknowledged.size > 0 });
  }

  /** Whatever is recorded after this is written at once, since nothing else will run. */
  end({ isFinal }: { isFinal: boolean }): void {
    this.begin();
    if (this.#state === 'silent') return;
    this.#state = 'exiting';
    this.#acknowledge();
    this.#flush();
    // The command reads a process until it is gone, but a thread only up to this mark.
    if (isFinal || isMainThread) this.#spool.write(MARKS.ended);
  }

  #mark({ isBehind }: { isBehind: boolean }): void {
    if (isBehind !== this.#isBehind) this.#spool.write(isBehind ? MARKS.behind : MARKS.level);
    this.#isBehind = isBehind;
  }

  #poll(): void {
    for (const command of this.#spool.takeCommands()) {
      // The command's cursors lag by what it has yet to read.
      this.#tell({ ...command, reader, ...(command.type === 'start' && { cursors: this.#cursors }) });
    }
    this.#acknowledge();
  }

  #tell(command: Command): void {
    for (const endpoint of theHub().endpoints) void endpoint(command, this.#write);
  }

  readonly #write = (batch: string): void => {
    this.#spool.write(batch);
    this.#spool.noteTotal(recorder.draft.total);
    const [, source, seq] = POSITION.exec(batch) ?? [];
    if (source === undefined || Number(seq) === SNAPSHOT_SEQ) return;
    this.#cursors[source] = Number(seq);
    this.#unacknowledged.set(source, Number(seq));
    this.#acknowledge();
  };

  /** Left without, the stream soon holds its batches in the bounded buffer, which counts what it drops. */
  #acknowledge(): void {
    if (this.#state !== 'exiting' && this.#spool.isFull) return;
    for (const [source, seq] of this.#unacknowledged) {
      this.#unacknowledged.delete(source);
      this.#tell({ reader, type: 'ack', source, seq });
    }
  }
}

/** Has this context report to the spool in `folder`, up to its very end. It adds no listener that the program could see. */
export function report(folder: string): void {
  const reporter = new Reporter(folder);
  recorder.stream.onChange = () => reporter.changed();
  if (isMainThread) reporter.begin();
  else process.nextTick(() => reporter.begin());

  intercept(process, 'emit', (proceed, args) => {
    if (args[0] !== 'exit') return proceed(args);
    // Before the handlers too, since one that calls `process.exit` never returns.
    reporter.end({ isFinal: false });
    try {
      return proceed(args);
    } finally {
      reporter.end({ isFinal: true });
    }
  });
  // A program often ends by sending itself a signal, and a child or a thread is ended as soon as its result arrives.
  const catchUp = (): void => reporter.catchUp();
  for (const name of ['kill', 'send']) tapSends(process, name, catchUp);
  if (parentPort) tapSends(parentPort, 'postMessage', catchUp);
}
