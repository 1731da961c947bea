import type { ResolveFrame } from '../source/resolution.ts';
import { TraceStore } from '../store/trace-store.ts';
import { BatchReader } from './batch-reader.ts';
import type { Overhead } from './overhead-meter.ts';
import { BatchError } from './parse-batch.ts';
import type { Command, Preferences, Trap } from './protocol.ts';

export type ConnectionStatus =
  /** No traced page has been found. */
  | 'waiting'
  | 'connected'
  /** It was connected, and the page went away. */
  | 'disconnected'
  /** The page has the library, and no content script of this copy of the extension. */
  | 'unreachable'
  /** The extension was reloaded under this panel, which cannot connect again. */
  | 'orphaned';

/** The recording's end of a line to one document. */
export interface Link {
  /** Asks for everything not yet read. Call it again whenever the document announces a new source. */
  start(): void;
  receive(batch: unknown): void;
  /** `time` is when the document went away, if that was not now. */
  close(time?: number): void;
}

export interface Refusal {
  readonly message: string;
  readonly count: number;
}

interface Line {
  readonly send: (command: Command) => void;
  readonly url: string;
  readonly sources: Set<string>;
}

const MAX_REFUSALS = 10;

/** A live trace: a store, the lines to the documents that feed it, and the user's recording controls. */
export class Recording {
  readonly store: TraceStore;
  preserveLog = false;
  refusals: readonly Refusal[] = [];
  readonly #name: string;
  readonly #reader: BatchReader;
  readonly #lines = new Set<Line>();
  readonly #listeners = new Set<() => void>();
  #muted: readonly string[] = [];
  #thin = false;
  #libraries = false;
  #halted = false;
  #unreachable = false;
  #idleStatus: Exclude<ConnectionStatus, 'connected'> = 'waiting';

  /** `name` tells this reader from others of the same page. */
  constructor(name: string, resolve?: ResolveFrame) {
    this.#name = name;
    this.store = new TraceStore({ resolve });
    this.#reader = new BatchReader(this.store);
  }

  get status(): ConnectionStatus {
    if (this.#idleStatus === 'orphaned') return 'orphaned';
    if (this.#lines.size > 0) return 'connected';
    return this.#unreachable ? 'unreachable' : this.#idleStatus;
  }

  set unreachable(unreachable: boolean) {
    if (unreachable === this.#unreachable) return;
    this.#unreachable = unreachable;
    this.#notify();
  }

  /** A connected document stands still, as at a breakpoint. */
  get halted(): boolean {
    return this.#halted && this.status === 'connected';
  }

  set halted(halted: boolean) {
    if (halted === this.#halted) return;
    this.#halted = halted;
    this.#notify();
  }

  get paused(): boolean {
    return this.#reader.paused;
  }

  set paused(paused: boolean) {
    this.#reader.paused = paused;
  }

  /** Events that the page does not capture, by `EventRecord.runtimeName`. */
  get muted(): readonly string[] {
    return this.#muted;
  }

  set muted(muted: readonly string[]) {
    this.#muted = muted;
    this.#sendPreferences();
  }

  /** Whether this reader asks every context to thin hot events. An app may do so unasked. */
  get thin(): boolean {
    return this.#thin;
  }

  set thin(thin: boolean) {
    this.#thin = thin;
    this.#sendPreferences();
  }

  /** Whether this reader asks every context to record the libraries' own traffic that it would only count. */
  get libraries(): boolean {
    return this.#libraries;
  }

  set libraries(libraries: boolean) {
    this.#libraries = libraries;
    this.#sendPreferences();
  }

  get preferences(): Preferences {
    return { muted: this.#muted, thin: this.#thin, libraries: this.#libraries };
  }

  /** It changes with time alone, and no listener is told. */
  get overhead(): Overhead | undefined {
    return this.#reader.meter.read(performance.now());
  }

  /** Asks a document for everything not yet read. */
  get startCommand(): Command {
    return { reader: this.#name, type: 'start', cursors: this.#reader.cursors, ...this.preferences };
  }

  /** Sets a trap in every context. It lasts until it is sprung, or its page or this reader goes. */
  setTrap(trap: Trap): void {
    for (const line of this.#lines) line.send({ reader: this.#name, type: 'trap', trap });
  }

  /** The documents that are connected. */
  get urls(): string[] {
    return Array.from(this.#lines, ({ url }) => url);
  }

  /** Calls `listener` when the status or the refusals change. */
  watch(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  clear(): void {
    this.refusals = [];
    this.store.clear();
    this.#notify();
  }

  /** `url` decides what may be fetched on the document's behalf, so it must be the browser's word for it. */
  open(url: string, send: (command: Command) => void): Link {
    const line: Line = { send, url, sources: new Set() };
    this.#lines.add(line);
    this.#notify();
    return {
      start: () => {
        if (this.#lines.has(line)) line.send(this.startCommand);
      },
      receive: (batch) => {
        if (this.#lines.has(line)) this.#receive(line, batch);
      },
      close: (time = Date.now()) => {
        if (!this.#lines.has(line)) return;
        this.#lines.delete(line);
        // A document that is back from the cache may have opened its next line already.
        const open = [...this.#lines];
        for (const source of line.sources) {
          if (!open.some(({ sources }) => sources.has(source))) this.#reader.leave(source, time);
        }
        if (this.#idleStatus === 'waiting') this.#idleStatus = 'disconnected';
        this.#notify();
      },
    };
  }

  /** Reads batches of a document that has gone. */
  replay(url: string, batches: readonly unknown[]): void {
    const link = this.open(url, () => {});
    for (const batch of batches) link.receive(batch);
    link.close();
  }

  /**
   * Empties the trace for a new document, and drops every line, since any may be the old page's. Documents that
   * are still there must open new ones, and are then read from the start.
   */
  startOver(): void {
    this.#lines.clear();
    this.refusals = [];
    if (this.#idleStatus === 'disconnected') this.#idleStatus = 'waiting';
    this.#reader.reset();
    this.#notify();
  }

  orphan(): void {
    this.#idleStatus = 'orphaned';
    this.#notify();
  }

  #sendPreferences(): void {
    for (const line of this.#lines) line.send({ reader: this.#name, type: 'mute', ...this.preferences });
  }

  #receive(line: Line, batch: unknown): void {
    try {
      const { source, seq, needsSnapshot } = this.#reader.read(batch, line.url);
      line.sources.add(source);
      if (seq > 0)
        line.send({ reader: this.#name, type: 'ack', source, seq, ...(needsSnapshot && { needsSnapshot }) });
    } catch (error) {
      if (!(error instanceof BatchError)) throw error;
      this.#refuse(`A batch of records was refused: ${error.message}.`);
    }
  }

  #refuse(message: string): void {
    const count = (this.refusals.find((refusal) => refusal.message === message)?.count ?? 0) + 1;
    const others = this.refusals.filter((refusal) => refusal.message !== message);
    this.refusals = [...others, { message, count }].slice(-MAX_REFUSALS);
    this.#notify();
  }

  #notify(): void {
    for (const listener of this.#listeners) listener();
  }
}
