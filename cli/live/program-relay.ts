import type { ResolveFrame } from '../../trace/source/resolution.ts';
import { TraceStore } from '../../trace/store/trace-store.ts';
import { BatchReader } from '../../trace/wire/batch-reader.ts';
import { BatchError } from '../../trace/wire/parse-batch.ts';
import type { Command, Preferences, Trap } from '../../trace/wire/protocol.ts';
import type { Link } from '../../trace/wire/recording.ts';
import type { FeedLog } from './feed-log.ts';
import { SiteFeed } from './site-feed.ts';

const READER = 'live';
/** The store is here to find the sites of each batch. The trace itself is in the log. */
const CAPACITY = 1000;

/** Puts the program's batches and their sites in the log, and gives its contexts what viewers ask of them. */
export class ProgramRelay {
  readonly sites: SiteFeed;
  readonly #log: FeedLog;
  readonly #store: TraceStore;
  readonly #reader: BatchReader;
  readonly #senders = new Set<(command: Command) => void>();
  #preferences: Preferences = { muted: [] };
  #lines = 0;

  constructor(log: FeedLog, resolve: ResolveFrame) {
    this.#log = log;
    this.sites = new SiteFeed(log, resolve);
    this.#store = new TraceStore({ resolve: this.sites.resolve, capacity: CAPACITY });
    this.#reader = new BatchReader(this.#store);
  }

  open(url: string, send: (command: Command) => void): Link {
    this.#lines++;
    const line = this.#lines;
    const sources = new Set<string>();
    this.#senders.add(send);
    return {
      start: () => send({ reader: READER, type: 'mute', ...this.#preferences }),
      receive: (batch) => {
        const source = this.#read(batch, url);
        if (source !== undefined) sources.add(source);
        this.#log.add({ type: 'batch', line, text: String(batch) }, source);
        this.sites.sayIfSettled();
      },
      close: (time = Date.now()) => {
        this.#senders.delete(send);
        for (const source of sources) this.#reader.leave(source, time);
        this.#log.add({ type: 'left', line, time });
      },
    };
  }

  /** Resolves once every site so far is in the log. */
  settled(): Promise<void> {
    return this.#store.sites.settled();
  }

  setPreferences(preferences: Preferences): void {
    this.#preferences = preferences;
    this.#sendAll({ reader: READER, type: 'mute', ...preferences });
  }

  setTrap(trap: Trap): void {
    this.#sendAll({ reader: READER, type: 'trap', trap });
  }

  /** Has each context send its live subscriptions again. */
  askForSnapshots(): void {
    this.#sendAll({ reader: READER, type: 'start', cursors: this.#reader.cursors, ...this.#preferences });
  }

  #sendAll(command: Command): void {
    for (const send of this.#senders) send(command);
  }

  /** The batch's source, or undefined if it is refused. A viewer will refuse it too, and say why. */
  #read(batch: unknown, url: string): string | undefined {
    try {
      return this.#reader.read(batch, url).source;
    } catch (error) {
      if (error instanceof BatchError) return undefined;
      throw error;
    }
  }
}
