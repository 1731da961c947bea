import type { ResolveFrame } from '../source/resolution.ts';
import { allEffects } from './causes.ts';
import { contextLabel } from './context-label.ts';
import { EventTable } from './event-table.ts';
import { PayloadClasses } from './payload-classes.ts';
import type {
  BusRecord,
  ContextRecord,
  EventRecord,
  FailedUnsubscribeRecord,
  PublishRecord,
  StackRecord,
  StoreChange,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from './records.ts';
import { SiteTable } from './site-table.ts';
import { countOfRuns, ThinnedRuns } from './thinned-runs.ts';
import { UniqueNames } from './unique-names.ts';
import { DELIVERY_WEIGHT, publishWeight, RECORD_WEIGHT, subscriptionWeight } from './weights.ts';

export const DEFAULT_CAPACITY = 200_000;

/** What the average publish may take, in characters of payload, before the oldest are dropped early. */
const WEIGHT_PER_PUBLISH = 2000;
const MIN_WEIGHT = 50_000_000;
/** Rows of thinned runs for each publish of capacity. A row is far smaller than a publish. */
const RUN_ROWS_PER_PUBLISH = 2;
const MAX_LIVE_SUBSCRIPTIONS = 500_000;
/** For names, sites, stacks, buses and subscriptions together, which a page can invent without end. */
const MAX_TABLE_WEIGHT = 150_000_000;
const MAX_FAILED_UNSUBSCRIBES = 10_000;
const MIN_SWEEP_WEIGHT = 4_000_000;

const NO_CHANGE: StoreChange = {
  reset: false,
  added: [],
  updated: [],
  evicted: [],
  addedRuns: [],
  evictedRuns: [],
  subscriptions: [],
  renamed: false,
};

/** What a writer hands over in one step. */
export interface StoreStep {
  added: PublishRecord[];
  updated: PublishRecord[];
  subscriptions: SubscriptionRecord[];
  /** Deliveries added, to new and to earlier publishes. */
  deliveries: number;
  /** What the deliveries' errors have grown by. */
  errorWeight?: number;
  runs?: ThinnedRunRecord[];
}

/** Records that are still in use after a sweep. Whoever else keeps records by id should let go of the rest. */
export interface InUse {
  readonly buses: ReadonlySet<BusRecord>;
  readonly contexts: ReadonlySet<ContextRecord>;
}

/** The one store behind the panel, the viewer, the CLI and `exportTrace()`. Bounded: the oldest go first. */
export class TraceStore implements TraceSource {
  readonly publishes: PublishRecord[] = [];
  readonly subscriptions = new Set<SubscriptionRecord>();
  failedUnsubscribes: FailedUnsubscribeRecord[] = [];
  readonly events = new EventTable();
  readonly sites: SiteTable;
  readonly payloadClasses: PayloadClasses;
  contexts: ContextRecord[] = [];
  dropped = 0;
  unrecorded = 0;
  thinned = 0;
  note: string | undefined;
  onSweep: ((inUse: InUse) => void) | undefined;

  readonly #listeners = new Set<(change: StoreChange) => void>();
  readonly #runs = new ThinnedRuns();
  /** In the order they ended. */
  #ended: SubscriptionRecord[] = [];
  #labels = new UniqueNames();
  #capacity: number;
  #weight = 0;
  #sweepAt = MIN_SWEEP_WEIGHT;
  /** Of buses and subscriptions. */
  #recordWeight = 0;
  /** The tables are over their limit. After a commit, that means live subscriptions alone fill them. */
  #full = false;
  #renameDue = false;
  /** The earliest publish that came or changed while sites were resolving. No earlier one can refer to those. */
  #unsettledSince = Infinity;
  #nextId = 1;

  constructor(options: { resolve?: ResolveFrame | undefined; capacity?: number } = {}) {
    this.#capacity = options.capacity ?? DEFAULT_CAPACITY;
    this.sites = new SiteTable(options.resolve, () => this.#renameSoon());
    this.payloadClasses = new PayloadClasses(this.sites);
  }

  get capacity(): number {
    return this.#capacity;
  }

  set capacity(capacity: number) {
    this.#capacity = capacity;
    this.commit({ added: [], updated: [], subscriptions: [], deliveries: 0 });
  }

  get thinnedRuns(): readonly ThinnedRunRecord[] {
    return this.#runs.list;
  }

  get acceptsSubscriptions(): boolean {
    return !this.#full && this.subscriptions.size - this.#ended.length < MAX_LIVE_SUBSCRIPTIONS;
  }

  nextId(): number {
    return this.#nextId++;
  }

  watch(listener: (change: StoreChange) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Resolves once every site so far has its final position and name. */
  async settled(): Promise<void> {
    await this.sites.settled();
    this.#rename();
  }

  /** Those with a look-alike are the last to go. */
  addFailedUnsubscribe(failure: FailedUnsubscribeRecord): void {
    if (this.failedUnsubscribes.length >= MAX_FAILED_UNSUBSCRIBES) {
      const half = MAX_FAILED_UNSUBSCRIBES / 2;
      const telling = this.failedUnsubscribes.slice(0, half).filter(({ lookAlike }) => lookAlike);
      this.failedUnsubscribes = [...telling.slice(-half / 2), ...this.failedUnsubscribes.slice(half)];
    }
    this.failedUnsubscribes.push(failure);
  }

  addContext(fields: Omit<ContextRecord, 'id' | 'label'>): ContextRecord {
    const context = { ...fields, id: this.nextId(), label: this.#labels.claim(contextLabel(fields)) };
    this.contexts.push(context);
    return context;
  }

  /** Call when a live subscription gets an end. */
  endSubscription(subscription: SubscriptionRecord, time: number): void {
    subscription.unsubscribedAt = time;
    this.#ended.push(subscription);
    if (this.#full) this.#sweepAt -= subscriptionWeight(subscription);
  }

  /** Undoes `endSubscription`, as for a page that is back from the back/forward cache. */
  resumeSubscriptions(subscriptions: readonly SubscriptionRecord[]): void {
    for (const subscription of subscriptions) subscription.unsubscribedAt = undefined;
    this.#ended = this.#ended.filter(({ unsubscribedAt }) => unsubscribedAt !== undefined);
  }

  commit({ added, updated, subscriptions, deliveries, errorWeight = 0, runs = [] }: StoreStep): void {
    added.sort((a, b) => a.time - b.time);
    mergeByTime(this.publishes, added);
    if (this.sites.isResolving || this.#renameDue) {
      for (const { time } of [...added, ...updated])
        this.#unsettledSince = Math.min(this.#unsettledSince, time);
    }
    this.#weight += deliveries * DELIVERY_WEIGHT + errorWeight;
    for (const publish of added) this.#weight += publish.payload.length;
    for (const subscription of subscriptions) {
      if (!this.subscriptions.has(subscription)) this.#recordWeight += subscriptionWeight(subscription);
      this.subscriptions.add(subscription);
    }
    this.#runs.add(runs);
    this.thinned += countOfRuns(runs);
    let evicted = this.#evict(this.#capacity);
    let evictedRuns = this.#evictRuns(this.#capacity * RUN_ROWS_PER_PUBLISH, evicted.at(-1)?.time);
    let forgotten = this.#forgetEnded(this.#capacity);
    if (this.#tableWeight() > this.#sweepAt) {
      this.#sweep();
      while (this.#full && this.publishes.length + this.#ended.length + this.#runs.rows > 0) {
        evicted = evicted.concat(this.#evict(this.publishes.length >> 1));
        evictedRuns = evictedRuns.concat(this.#evictRuns(this.#runs.rows >> 1, evicted.at(-1)?.time));
        forgotten = forgotten.concat(this.#forgetEnded(this.#ended.length >> 1));
        this.#sweep();
      }
    }
    this.#notify({
      added,
      updated,
      evicted,
      addedRuns: runs,
      evictedRuns,
      subscriptions: subscriptions.concat(forgotten),
    });
  }

  /** Removes the publishes. Live subscriptions stay known. */
  clear(): void {
    for (const subscription of this.#ended) this.subscriptions.delete(subscription);
    this.#ended = [];
    this.failedUnsubscribes = [];
    this.publishes.length = this.dropped = this.unrecorded = this.thinned = this.#weight = 0;
    this.#runs.clear();
    this.payloadClasses.clear();
    this.#sweep();
    this.#notify({ reset: true });
  }

  /** Removes everything. */
  reset(): void {
    this.subscriptions.clear();
    this.contexts = [];
    this.#labels = new UniqueNames();
    this.clear();
  }

  #evict(keep: number): PublishRecord[] {
    const maxWeight = Math.max(MIN_WEIGHT, this.#capacity * WEIGHT_PER_PUBLISH);
    let count = 0;
    for (const publish of this.publishes) {
      if (this.publishes.length - count <= keep && this.#weight <= maxWeight) break;
      this.#weight -= publishWeight(publish);
      this.payloadClasses.forget(publish);
      // A chain of causes would otherwise keep every evicted publish alive.
      for (const effect of allEffects(publish)) {
        effect.cause = null;
        effect.causeMissing = true;
      }
      count++;
    }
    this.dropped += count;
    return this.publishes.splice(0, count);
  }

  /** Runs go with the publishes of their time, so that counts and rows cover the same stretch. */
  #evictRuns(maxRows: number, horizon: number | undefined): ThinnedRunRecord[] {
    const runs = this.#runs.evict(maxRows, horizon);
    const count = countOfRuns(runs);
    this.thinned -= count;
    this.dropped += count;
    return runs;
  }

  /** Once publishes are dropped, so are the subscriptions that ended before the rest, or are too many. */
  #forgetEnded(keep: number): SubscriptionRecord[] {
    const horizon = this.dropped > 0 ? (this.publishes[0]?.time ?? 0) : 0;
    let count = 0;
    for (const subscription of this.#ended) {
      if (this.#ended.length - count <= keep && subscription.unsubscribedAt! >= horizon) break;
      this.subscriptions.delete(subscription);
      count++;
    }
    return this.#ended.splice(0, count);
  }

  #tableWeight(): number {
    return this.sites.weight + this.events.weight + this.#recordWeight;
  }

  addBus(context: ContextRecord, type: BusRecord['type']): BusRecord {
    this.#recordWeight += RECORD_WEIGHT;
    return this.events.bus(context, type);
  }

  /** Names, stacks and buses that nothing uses go whenever the tables have doubled, so the cost is amortised. */
  #sweep(): void {
    const stacks = new Set<StackRecord>();
    const events = new Set<EventRecord>();
    const buses = new Set<BusRecord>();
    const mark = (record: PublishRecord | SubscriptionRecord | FailedUnsubscribeRecord): void => {
      stacks.add(record.stack);
      events.add(record.event);
      buses.add(record.bus);
    };
    const subscriptions = new Set(this.subscriptions);
    for (const publish of this.publishes) {
      mark(publish);
      publish.unreached?.forEach(({ subscription }) => subscriptions.add(subscription));
      for (const { subscription, error } of publish.deliveries) {
        subscriptions.add(subscription);
        if (error) stacks.add(error.stack);
      }
    }
    for (const { event, bus, calls } of this.#runs.list) {
      events.add(event);
      buses.add(bus);
      for (const { subscription } of calls) subscriptions.add(subscription);
    }
    subscriptions.forEach(mark);
    this.failedUnsubscribes.forEach(mark);
    for (const { ending } of subscriptions) if (ending) stacks.add(ending.stack);
    this.sites.retain(
      stacks,
      [...events].map((event) => event.busType.site),
    );
    this.events.retain(events);
    this.#recordWeight = buses.size * RECORD_WEIGHT;
    for (const subscription of subscriptions) this.#recordWeight += subscriptionWeight(subscription);
    const weight = this.#tableWeight();
    this.#sweepAt = Math.max(MIN_SWEEP_WEIGHT, weight + Math.min(weight, MAX_TABLE_WEIGHT / 4));
    // An export has no capacity: it takes all that the page's own limits let through.
    this.#full = this.#capacity < Infinity && weight > MAX_TABLE_WEIGHT;
    this.onSweep?.({ buses, contexts: new Set([...buses].map((bus) => bus.context)) });
  }

  /** Sites resolve in bursts; one notice serves a burst. */
  #renameSoon(): void {
    if (!this.#renameDue) setTimeout(() => this.#rename());
    this.#renameDue = true;
  }

  #rename(): void {
    if (!this.#renameDue) return;
    this.#renameDue = false;
    const hasYielded = this.events.rename();
    const renamedSince = hasYielded ? -Infinity : this.#unsettledSince;
    if (!this.sites.isResolving) this.#unsettledSince = Infinity;
    this.#weight += this.payloadClasses.rename();
    this.#notify({ renamed: true, renamedSince });
  }

  #notify(change: Partial<StoreChange>): void {
    const whole = { ...NO_CHANGE, ...change };
    for (const listener of this.#listeners) listener(whole);
  }
}

/** Merges from the back, so it costs only the overlap. */
function mergeByTime(into: PublishRecord[], added: readonly PublishRecord[]): void {
  let old = into.length - 1;
  for (const publish of added) into.push(publish);
  for (let next = added.length - 1, to = into.length - 1; next >= 0; to--) {
    into[to] = old >= 0 && into[old]!.time > added[next]!.time ? into[old--]! : added[next--]!;
  }
}
