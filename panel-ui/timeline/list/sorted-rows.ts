import { partitionPoint } from '../../../trace/store/by-time.ts';
import type { PublishRecord } from '../../../trace/store/records.ts';
import type { Rows } from './rows.ts';

export type SortKey = (publish: PublishRecord) => number | string;

interface Entry {
  readonly publish: PublishRecord;
  readonly value: number | string;
}

const compare = (a: Entry, b: Entry): number =>
  a.value < b.value
    ? -1
    : a.value > b.value
      ? 1
      : a.publish.time - b.publish.time || a.publish.id - b.publish.id;

/** Publishes by a key, in short chunks, so that adding or removing one moves only its chunk. */
export class SortedRows {
  readonly key: SortKey;
  readonly #chunkSize: number;
  /** None is empty. */
  readonly #chunks: Entry[][] = [];
  /** Records change in place, so this is the only way back to where one was filed. */
  readonly #entries = new Map<PublishRecord, Entry>();

  constructor(key: SortKey, publishes: readonly PublishRecord[], chunkSize = 512) {
    this.key = key;
    this.#chunkSize = chunkSize;
    const entries = publishes.map((publish) => this.#enter(publish)).sort(compare);
    for (let at = 0; at < entries.length; at += chunkSize)
      this.#chunks.push(entries.slice(at, at + chunkSize));
  }

  get rows(): Rows {
    const chunks = this.#chunks;
    let length = 0;
    const starts = chunks.map((chunk) => (length += chunk.length) - chunk.length);
    return {
      length,
      at(row) {
        const chunk = partitionPoint(starts, (start) => start <= row) - 1;
        return chunks[chunk]?.[row - starts[chunk]!]?.publish;
      },
      rowOf: (publish) => {
        const entry = this.#entries.get(publish);
        if (!entry) return -1;
        const [chunk, at] = this.#place(entry);
        return starts[chunk]! + at;
      },
    };
  }

  add(publish: PublishRecord): void {
    const entry = this.#enter(publish);
    if (this.#chunks.length === 0) return void this.#chunks.push([entry]);
    const [index, at] = this.#place(entry);
    const chunk = this.#chunks[index]!;
    chunk.splice(at, 0, entry);
    if (chunk.length >= 2 * this.#chunkSize) this.#chunks.splice(index + 1, 0, chunk.splice(this.#chunkSize));
  }

  /** Whether it was there. */
  delete(publish: PublishRecord): boolean {
    const entry = this.#entries.get(publish);
    if (!entry) return false;
    const [index, at] = this.#place(entry);
    this.#chunks[index]!.splice(at, 1);
    if (this.#chunks[index]!.length === 0) this.#chunks.splice(index, 1);
    return this.#entries.delete(publish);
  }

  #enter(publish: PublishRecord): Entry {
    const entry = { publish, value: this.key(publish) };
    this.#entries.set(publish, entry);
    return entry;
  }

  #place(entry: Entry): [chunk: number, at: number] {
    const chunk = Math.max(0, partitionPoint(this.#chunks, (each) => compare(each[0]!, entry) <= 0) - 1);
    return [chunk, partitionPoint(this.#chunks[chunk]!, (each) => compare(each, entry) < 0)];
  }
}
