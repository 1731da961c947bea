import { firstAfter, firstFrom, indexByTime, type TimeRange } from '../../../trace/store/by-time.ts';
import { changedPublishes } from '../../../trace/store/changed-publishes.ts';
import type { StoreChange, TraceSource } from '../../../trace/store/records.ts';
import { BurstIndex } from './burst-index.ts';
import { foldedRows, type Folding } from './folded-rows.ts';
import { reversed, type Rows } from './rows.ts';
import { SortedRows, type SortKey } from './sorted-rows.ts';

export interface Sort {
  /** Null for the order of time. */
  readonly key: SortKey | null;
  readonly descending: boolean;
}

/** The list's rows. By time they are a window on the source, whose bursts can fold; any other order is kept apart. */
export class RowOrder {
  readonly #source: TraceSource;
  readonly #bursts: BurstIndex;
  readonly #unwatch: () => void;
  #sorted: SortedRows | undefined;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#bursts = new BurstIndex(source);
    this.#unwatch = source.watch((change) => this.#take(change));
  }

  rows({ key, descending }: Sort, range: TimeRange | null, folding?: Folding): Rows {
    if (this.#sorted?.key !== key) this.#sorted = undefined;
    const { publishes } = this.#source;
    const rows = key
      ? this.#byKey(key, range)
      : folding
        ? foldedRows(publishes, this.#bursts, this.#window(range), { ...folding, newestLeads: descending })
        : this.#byTime(range);
    return descending ? reversed(rows) : rows;
  }

  dispose(): void {
    this.#unwatch();
    this.#bursts.dispose();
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
    this.#sorted ??= new SortedRows(key, this.#source.publishes);
    return range ? this.#sorted.rowsIn(range) : this.#sorted.rows;
  }

  #window(range: TimeRange | null): [from: number, to: number] {
    const { publishes } = this.#source;
    return range
      ? [firstFrom(publishes, range.start), firstAfter(publishes, range.end)]
      : [0, publishes.length];
  }

  #take(change: StoreChange): void {
    const { reset, added, evicted } = change;
    if (reset) this.#sorted = undefined;
    const sorted = this.#sorted;
    if (!sorted) return;
    for (const publish of added) sorted.add(publish);
    for (const publish of changedPublishes(this.#source, change)) sorted.update(publish);
    for (const publish of evicted) sorted.delete(publish);
  }
}
