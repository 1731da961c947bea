import { partitionPoint } from '../../trace/store/by-time.ts';
import { withoutRecords } from '../../trace/wire/empty-batch.ts';
import type { FeedLine, FeedMessage } from '../../trace/wire/live-messages.ts';

export interface Entry {
  readonly number: number;
  readonly bytes: Buffer;
}

interface RecentEntry extends Entry {
  readonly type: FeedMessage['type'];
  /** Of a batch. */
  readonly source: string | undefined;
}

const MAX_RECENT_BYTES = 64 * 2 ** 20;
/** What an entry takes besides its text. */
const ENTRY_BYTES = 300;
/** Dropping moves the whole list, so each time it makes room for many entries. */
const SHARE_LEFT_BY_DROPPING = 0.9;

function encode(...line: FeedLine): Entry {
  return { number: line[0], bytes: Buffer.from(`${JSON.stringify(line)}\n`) };
}

function countsOf({ bytes }: Entry): Entry {
  const [number, message] = JSON.parse(bytes.toString()) as [number, FeedMessage & { type: 'batch' }];
  return encode(number, { ...message, text: JSON.stringify(withoutRecords(message.text)) });
}

const firstAfter = (entries: readonly Entry[], number: number): Entry | undefined =>
  entries[partitionPoint(entries, (entry) => entry.number <= number)];

/**
 * All that viewers are told, held once for all of them: a viewer is only a position in it. The oldest batches go
 * when it is full. What later batches need stays, which is sites and the ends of contexts.
 */
export class FeedLog {
  readonly #maxBytes: number;
  readonly #lasting: Entry[] = [];
  readonly #recent: RecentEntry[] = [];
  readonly #lastOfSource = new Map<string, number>();
  /** The counts of each source that has no batch left, by the source. */
  readonly #counts = new Map<string, Entry>();
  readonly #listeners = new Set<() => void>();
  #bytes = 0;
  #last = 0;
  #lastDropped = 0;

  constructor(maxBytes = MAX_RECENT_BYTES) {
    this.#maxBytes = maxBytes;
  }

  /** `source` is that of a batch, if it is a sound one. */
  add(message: FeedMessage, source?: string): void {
    this.#last++;
    const entry = { ...encode(this.#last, message), type: message.type, source };
    this.#recent.push(entry);
    this.#bytes += entry.bytes.length + ENTRY_BYTES;
    if (source !== undefined) this.#lastOfSource.set(source, entry.number);
    if (this.#bytes > this.#maxBytes) this.#dropOldest();
    for (const listener of this.#listeners) listener();
  }

  after(number: number): Entry | undefined {
    return firstAfter(this.#lasting, number) ?? firstAfter(this.#recent, number);
  }

  /** Whether a viewer at this position will miss a batch. */
  hasGapAfter(number: number): boolean {
    return number < this.#lastDropped;
  }

  watch(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #dropOldest(): void {
    let count = 0;
    for (const entry of this.#recent) {
      if (this.#bytes <= this.#maxBytes * SHARE_LEFT_BY_DROPPING || entry.number === this.#last) break;
      this.#bytes -= entry.bytes.length + ENTRY_BYTES;
      count++;
      if (entry.type === 'batch') this.#dropBatch(entry);
      else if (entry.type !== 'settled') this.#lasting.push(entry);
    }
    this.#recent.splice(0, count);
  }

  #dropBatch(entry: RecentEntry): void {
    const { number, source } = entry;
    this.#lastDropped = number;
    if (source === undefined || this.#lastOfSource.get(source) !== number) return;
    const earlier = this.#counts.get(source);
    if (earlier) this.#lasting.splice(this.#lasting.indexOf(earlier), 1);
    const counts = countsOf(entry);
    this.#counts.set(source, counts);
    this.#lasting.push(counts);
  }
}
