import { partitionPoint, type TimeRange } from '../../../trace/store/by-time.ts';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { firstTimeAfter, firstTimeFrom } from '../sorted-times.ts';
import type { Rows } from './rows.ts';
import { remembered } from './remembered.ts';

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

interface Chunk {
  /** Not empty. */
  readonly entries: Entry[];
  /** The same publishes' times in their own order, from which two searches tell how many lie in a range. */
  readonly times: number[];
}

const chunkOf = (entries: Entry[]): Chunk => ({
  entries,
  times: entries.map(({ publish }) => publish.time).sort((a, b) => a - b),
});

const ALL_TIME: TimeRange = { start: -Infinity, end: Infinity };

/**
 * Publishes by a key, in chunks. Adding or removing one moves only its chunk, and the rows of a time range are found
 * by counting in each chunk, so a pan or a zoom sorts nothing.
 */
export class SortedRows {
  readonly key: SortKey;
  readonly #chunkSize: number;
  readonly #chunks: Chunk[] = [];
  /** Records change in place, so this is the only way back to where one was filed. */
  readonly #entries = new Map<PublishRecord, Entry>();

  constructor(key: SortKey, publishes: readonly PublishRecord[], chunkSize = 2048) {
    this.key = key;
    this.#chunkSize = chunkSize;
    // Values are few, and the publishes of each are in order already, which leaves the sort little to do.
    const byValue = new Map<Entry['value'], Entry[]>();
    for (const publish of publishes) {
      const value = key(publish);
      const alike = byValue.get(value);
      if (alike) alike.push(this.#enter(publish, alike[0]!.value));
      else byValue.set(value, [this.#enter(publish, value)]);
    }
    const entries: Entry[] = [];
    for (const alike of [...byValue.values()].sort((a, b) => compare(a[0]!, b[0]!)))
      for (const entry of alike.sort(compare)) entries.push(entry);
    for (let at = 0; at < entries.length; at += chunkSize)
      this.#chunks.push(chunkOf(entries.slice(at, at + chunkSize)));
  }

  get rows(): Rows {
    return this.rowsIn(ALL_TIME);
  }

  rowsIn({ start, end }: TimeRange): Rows {
    const chunks = this.#chunks;
    const isInside = ({ publish }: Entry): boolean => publish.time >= start && publish.time <= end;
    const starts: number[] = [];
    let length = 0;
    for (const { times } of chunks) {
      starts.push(length);
      if (times[0]! >= start && times.at(-1)! <= end) length += times.length;
      else if (times[0]! <= end && times.at(-1)! >= start)
        length += firstTimeAfter(times, end) - firstTimeFrom(times, start);
    }
    const shownOf = remembered(({ entries }: Chunk) => entries.filter(isInside));
    return {
      length,
      at(row) {
        if (row < 0 || row >= length) return undefined;
        const index = partitionPoint(starts, (first) => first <= row) - 1;
        return shownOf(chunks[index]!)[row - starts[index]!]?.publish;
      },
      rowOf: (publish) => {
        const entry = this.#entries.get(publish);
        if (!entry || !isInside(entry)) return -1;
        const [index] = this.#place(entry);
        return starts[index]! + shownOf(chunks[index]!).indexOf(entry);
      },
    };
  }

  add(publish: PublishRecord): void {
    const entry = this.#enter(publish, this.key(publish));
    if (this.#chunks.length === 0) return void this.#chunks.push(chunkOf([entry]));
    const [index, at] = this.#place(entry);
    const { entries, times } = this.#chunks[index]!;
    entries.splice(at, 0, entry);
    times.splice(firstTimeFrom(times, publish.time), 0, publish.time);
    if (entries.length < 2 * this.#chunkSize) return;
    this.#chunks.splice(
      index,
      1,
      chunkOf(entries.slice(0, this.#chunkSize)),
      chunkOf(entries.slice(this.#chunkSize)),
    );
  }

  /** Whether it was there. */
  delete(publish: PublishRecord): boolean {
    const entry = this.#entries.get(publish);
    if (!entry) return false;
    const [index, at] = this.#place(entry);
    const { entries, times } = this.#chunks[index]!;
    entries.splice(at, 1);
    times.splice(firstTimeFrom(times, publish.time), 1);
    if (entries.length === 0) this.#chunks.splice(index, 1);
    return this.#entries.delete(publish);
  }

  /** Files a publish again if it is there and its value has changed. */
  update(publish: PublishRecord): void {
    const entry = this.#entries.get(publish);
    if (!entry || entry.value === this.key(publish)) return;
    this.delete(publish);
    this.add(publish);
  }

  #enter(publish: PublishRecord, value: Entry['value']): Entry {
    const entry = { publish, value };
    this.#entries.set(publish, entry);
    return entry;
  }

  #place(entry: Entry): [chunk: number, at: number] {
    const chunk = Math.max(
      0,
      partitionPoint(this.#chunks, ({ entries }) => compare(entries[0]!, entry) <= 0) - 1,
    );
    return [chunk, partitionPoint(this.#chunks[chunk]!.entries, (each) => compare(each, entry) < 0)];
  }
}
