import { partitionPoint, type TimeRange } from './by-time.ts';
import type { ThinnedRunRecord, TraceSource } from './records.ts';

export const countOfRuns = (runs: readonly ThinnedRunRecord[]): number =>
  runs.reduce((sum, { count }) => sum + count, 0);

/** Kept and thinned together. */
export const publishCount = ({ publishes, thinned }: Pick<TraceSource, 'publishes' | 'thinned'>): number =>
  publishes.length + thinned;

/** The time of the first publish, kept or thinned. */
export function firstInstant({
  publishes,
  thinnedRuns,
}: Pick<TraceSource, 'publishes' | 'thinnedRuns'>): number | undefined {
  const first = Math.min(publishes[0]?.time ?? Infinity, thinnedRuns[0]?.start ?? Infinity);
  return first === Infinity ? undefined : first;
}

/** A run cannot be split exactly, so one that reaches into a range counts whole. */
export const overlaps = (run: ThinnedRunRecord, { start, end }: TimeRange): boolean =>
  run.start <= end && run.end >= start;

/** Costs the overlap with the end of `list`, where live traffic lands. */
export function addByStart(list: ThinnedRunRecord[], runs: readonly ThinnedRunRecord[]): void {
  const ordered = runs.toSorted((a, b) => a.start - b.start);
  const [first] = ordered;
  if (!first) return;
  const later = list.splice(partitionPoint(list, ({ start }) => start <= first.start));
  for (const run of later.concat(ordered).sort((a, b) => a.start - b.start)) list.push(run);
}

const rowsOf = (run: ThinnedRunRecord): number => 1 + run.calls.length;

/** A store's runs, by start. Its size is in rows: one for each run, and one for each subscription that it called. */
export class ThinnedRuns {
  readonly list: ThinnedRunRecord[] = [];
  #rows = 0;

  get rows(): number {
    return this.#rows;
  }

  add(runs: readonly ThinnedRunRecord[]): void {
    addByStart(this.list, runs);
    for (const run of runs) this.#rows += rowsOf(run);
  }

  /** Removes the oldest runs, while they ended before `horizon` or there are more than `maxRows`. Libraries' go first. */
  evict(maxRows: number, horizon = -Infinity): ThinnedRunRecord[] {
    const ofLibraries = this.#rows > maxRows ? this.#evictLibraryRuns(maxRows) : [];
    let count = 0;
    for (const run of this.list) {
      if (this.#rows <= maxRows && run.end >= horizon) break;
      this.#rows -= rowsOf(run);
      count++;
    }
    return ofLibraries.concat(this.list.splice(0, count));
  }

  #evictLibraryRuns(maxRows: number): ThinnedRunRecord[] {
    const evicted = [];
    let kept = 0;
    for (const run of this.list) {
      if (run.library && this.#rows > maxRows) {
        this.#rows -= rowsOf(run);
        evicted.push(run);
      } else {
        this.list[kept] = run;
        kept++;
      }
    }
    this.list.length = kept;
    return evicted;
  }

  clear(): void {
    this.list.length = 0;
    this.#rows = 0;
  }
}
