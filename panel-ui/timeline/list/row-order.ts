import type { PublishRecord, StoreChange, TraceSource } from '../../../trace/store/records.ts';
import {
  firstAfter,
  firstFrom,
  indexByTime,
  partitionPoint,
  type TimeRange,
} from '../../../trace/store/by-time.ts';

export type SortKey = (publish: PublishRecord) => number | string;

export interface Sort {
  /** Null for the order of time. */
  readonly key: SortKey | null;
  readonly descending: boolean;
}

/** Valid until the source next changes. */
export interface Rows {
  readonly length: number;
  at(row: number): PublishRecord | undefined;
  /** -1 when it has no row. */
  rowOf(publish: PublishRecord): number;
}

interface Entry {
  readonly publish: PublishRecord;
  readonly value: number | string;
}

interface Sorted {
  readonly key: SortKey;
  readonly range: TimeRange | null;
  entries: Entry[];
  /** Publishes that changed since, and whether each is still in the source. */
  readonly changed: Map<PublishRecord, boolean>;
}

/** Past this many waiting changes, as in a hidden panel, the order is let go and sorted afresh when next read. */
const MAX_CHANGED = 50_000;

const compare = (a: Entry, b: Entry): number =>
  a.value < b.value
    ? -1
    : a.value > b.value
      ? 1
      : a.publish.time - b.publish.time || a.publish.id - b.publish.id;

/** The list's rows. By time they are a window on the source; in any other order, changes are merged in when read. */
export class RowOrder {
  readonly dispose: () => void;
  readonly #source: TraceSource;
  #sorted: Sorted | undefined;

  constructor(source: TraceSource) {
    this.#source = source;
    this.dispose = source.watch((change) => this.#take(change));
  }

  rows({ key, descending }: Sort, range: TimeRange | null): Rows {
    if (this.#sorted?.key !== key || this.#sorted.range !== range) this.#sorted = undefined;
    const rows = key ? this.#byKey(key, range) : this.#byTime(range);
    if (!descending) return rows;
    const flip = (row: number) => (row < 0 ? row : rows.length - 1 - row);
    return {
      length: rows.length,
      at: (row) => rows.at(flip(row)),
      rowOf: (publish) => flip(rows.rowOf(publish)),
    };
  }

  #byTime(range: TimeRange | null): Rows {
    const { publishes } = this.#source;
    const [from, to] = this.#window(range);
    return {
      length: to - from,
      at: (row) => (row >= 0 && row < to - from ? publishes[from + row] : undefined),
      rowOf(publish) {
        const at = indexByTime(publishes, publish, from);
        return at < 0 || at >= to ? -1 : at - from;
      },
    };
  }

  #byKey(key: SortKey, range: TimeRange | null): Rows {
    const entry = (publish: PublishRecord): Entry => ({ publish, value: key(publish) });
    const sorted = (this.#sorted ??= {
      key,
      range,
      entries: this.#source.publishes
        .slice(...this.#window(range))
        .map(entry)
        .sort(compare),
      changed: new Map(),
    });
    const { changed } = sorted;
    if (changed.size > 0) {
      const fresh = [...changed].filter(([, present]) => present).map(([publish]) => entry(publish));
      // Two sorted runs, which the engine's sort merges in one pass.
      sorted.entries = sorted.entries
        .filter(({ publish }) => !changed.has(publish))
        .concat(fresh.sort(compare))
        .sort(compare);
      changed.clear();
    }
    const { entries } = sorted;
    return {
      length: entries.length,
      at: (row) => entries[row]?.publish,
      rowOf(publish) {
        const wanted = entry(publish);
        const at = partitionPoint(entries, (each) => compare(each, wanted) < 0);
        return entries[at]?.publish === publish ? at : -1;
      },
    };
  }

  #window(range: TimeRange | null): [from: number, to: number] {
    const { publishes } = this.#source;
    return range
      ? [firstFrom(publishes, range.start), firstAfter(publishes, range.end)]
      : [0, publishes.length];
  }

  #take({ reset, renamed, added, updated, evicted }: StoreChange): void {
    if (!this.#sorted) return;
    const { changed, range } = this.#sorted;
    const note = (publish: PublishRecord, present: boolean) => {
      if (!range || (publish.time >= range.start && publish.time <= range.end)) changed.set(publish, present);
    };
    for (const publish of added) note(publish, true);
    for (const publish of updated) note(publish, indexByTime(this.#source.publishes, publish) >= 0);
    for (const publish of evicted) note(publish, false);
    if (reset || renamed || changed.size > MAX_CHANGED) this.#sorted = undefined;
  }
}
