import type { PublishRecord, StoreChange, ThinnedRunRecord, TraceSource } from '../../trace/store/records.ts';
import type { Predicate, RunTest } from '../../trace/filter/compile-filter.ts';
import type { Verdict } from '../../trace/filter/verdict.ts';
import { firstFrom, indexByTime, insertByTime } from '../../trace/store/by-time.ts';
import { addByStart, countOfRuns } from '../../trace/store/thinned-runs.ts';

const RESET: StoreChange = {
  reset: true,
  added: [],
  updated: [],
  evicted: [],
  addedRuns: [],
  evictedRuns: [],
  subscriptions: [],
  renamed: false,
};

/**
 * The publishes of a source that pass a filter, as a source of its own. An update can move a publish across the
 * filter, so here `added` and `evicted` may hold publishes of any age.
 */
export class TraceView implements TraceSource {
  readonly #listeners = new Set<(change: StoreChange) => void>();
  #source: TraceSource;
  #predicate: Predicate | null = null;
  #passed: PublishRecord[] = [];
  #runTest: RunTest | undefined;
  #passedRuns: ThinnedRunRecord[] = [];
  #undecidedRuns: ThinnedRunRecord[] = [];
  #unwatch: () => void;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#unwatch = source.watch((change) => this.#take(change));
  }

  get publishes(): readonly PublishRecord[] {
    return this.#predicate ? this.#passed : this.#source.publishes;
  }

  get filtered(): boolean {
    return this.#predicate !== null;
  }

  get contexts(): TraceSource['contexts'] {
    return this.#source.contexts;
  }

  /** All of the source's: the filter applies to publishes. */
  get subscriptions(): TraceSource['subscriptions'] {
    return this.#source.subscriptions;
  }

  get failedUnsubscribes(): TraceSource['failedUnsubscribes'] {
    return this.#source.failedUnsubscribes;
  }

  get dropped(): number {
    return this.#source.dropped;
  }

  get unrecorded(): number {
    return this.#source.unrecorded;
  }

  get thinned(): number {
    return this.#predicate ? countOfRuns(this.#passedRuns) : this.#source.thinned;
  }

  get thinnedRuns(): readonly ThinnedRunRecord[] {
    return this.#predicate ? this.#passedRuns : this.#source.thinnedRuns;
  }

  /** Runs that are left out because the filter asks what is not known of them. */
  get undecidedRuns(): readonly ThinnedRunRecord[] {
    return this.#undecidedRuns;
  }

  watch(listener: (change: StoreChange) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  show(source: TraceSource, predicate: Predicate | null, runTest?: RunTest): void {
    if (source === this.#source && predicate === this.#predicate) return;
    this.#unwatch();
    this.#source = source;
    this.#predicate = predicate;
    this.#runTest = runTest;
    this.#unwatch = source.watch((change) => this.#take(change));
    this.#take(RESET);
  }

  dispose(): void {
    this.#unwatch();
  }

  #take(change: StoreChange): void {
    const narrowed = this.#narrowRuns(this.#narrow(change));
    for (const listener of this.#listeners) listener(narrowed);
  }

  #narrowRuns(change: StoreChange): StoreChange {
    if (!this.#predicate) {
      this.#undecidedRuns = [];
      return change;
    }
    const judged = (runs: readonly ThinnedRunRecord[], verdict: Verdict): ThinnedRunRecord[] =>
      runs.filter((run) => (this.#runTest?.(run) ?? 'unknown') === verdict);
    const addedRuns = judged(change.addedRuns, 'all');
    if (change.reset || change.renamed) {
      const expected = this.#passedRuns.length + addedRuns.length;
      this.#passedRuns = judged(this.#source.thinnedRuns, 'all');
      this.#undecidedRuns = judged(this.#source.thinnedRuns, 'unknown');
      if (this.#passedRuns.length !== expected) return RESET;
    } else {
      this.#passedRuns = stepped(this.#passedRuns, addedRuns, change.evictedRuns);
      this.#undecidedRuns = stepped(
        this.#undecidedRuns,
        judged(change.addedRuns, 'unknown'),
        change.evictedRuns,
      );
    }
    return { ...change, addedRuns, evictedRuns: judged(change.evictedRuns, 'all') };
  }

  #narrow(change: StoreChange): StoreChange {
    const predicate = this.#predicate;
    if (change.reset) this.#passed = predicate ? this.#source.publishes.filter(predicate) : [];
    if (change.reset || !predicate) return change;
    if (!change.renamed) return this.#step(change, predicate);
    const { renamedSince = -Infinity } = change;
    const { publishes } = this.#source;
    const before = this.#passed.splice(firstFrom(this.#passed, renamedSince));
    const after = publishes.slice(firstFrom(publishes, renamedSince)).filter(predicate);
    for (const publish of after) this.#passed.push(publish);
    const same = before.length === after.length && before.every((each, at) => each === after[at]);
    return same ? change : RESET;
  }

  #step(change: StoreChange, predicate: Predicate): StoreChange {
    const passed = this.#passed;
    const gone = new Set(change.evicted);
    const added = change.added.filter(predicate);
    for (const publish of added) insertByTime(passed, publish);

    const updated: PublishRecord[] = [];
    const left: PublishRecord[] = [];
    // A promise can settle after its publish was evicted, which must not bring the publish back.
    const oldest = this.#source.publishes[0]?.time ?? Infinity;
    for (const publish of change.updated) {
      if (gone.has(publish) || publish.time < oldest) continue;
      const at = indexByTime(passed, publish);
      if (!predicate(publish)) {
        if (at >= 0) left.push(...passed.splice(at, 1));
      } else if (at >= 0) updated.push(publish);
      else {
        insertByTime(passed, publish);
        added.push(publish);
      }
    }

    // Publishes of one instant may stand in another order here than in the source.
    const horizon = change.evicted.at(-1)?.time ?? -Infinity;
    const evicted: PublishRecord[] = [];
    let kept = 0;
    for (let at = 0; at < passed.length && passed[at]!.time <= horizon; at++) {
      if (gone.has(passed[at]!)) evicted.push(passed[at]!);
      else passed[kept++] = passed[at]!;
    }
    if (evicted.length > 0) passed.splice(kept, evicted.length);
    return {
      ...change,
      added: added.sort((a, b) => a.time - b.time),
      updated,
      evicted: evicted.concat(left),
    };
  }
}

function stepped(
  runs: ThinnedRunRecord[],
  added: readonly ThinnedRunRecord[],
  evicted: readonly ThinnedRunRecord[],
): ThinnedRunRecord[] {
  addByStart(runs, added);
  if (evicted.length === 0) return runs;
  const gone = new Set(evicted);
  return runs.filter((run) => !gone.has(run));
}
