import type { Filter } from '../../filter/compile-filter.ts';
import { firstFrom } from '../../store/by-time.ts';
import type {
  DeliveryRecord,
  EventRecord,
  PublishRecord,
  StoreChange,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../../store/records.ts';
import { failed } from '../publish-times.ts';
import { isCertain, publishOwner, subscriptionOwner } from './ownership.ts';

const isLibrarys = (subscription: SubscriptionRecord): boolean =>
  subscriptionOwner(subscription) === 'library';

/**
 * Tells the app's traffic from what a library keeps to itself. A publish is the app's if the app made or received
 * it, if a subscriber failed, or if it led to such a publish. A library's
 * subscriber shows only where it took such a part. Doubt favours the app.
 *
 * It is its source over again, except that a publish counts as updated when a later effect brings it into sight.
 * A step costs its own size, and resolved sites make it judge anew the publishes that they may bear on.
 */
export class AppTraffic implements TraceSource {
  readonly #source: TraceSource;
  readonly #listeners = new Set<(change: StoreChange) => void>();
  readonly #hidden = new Set<PublishRecord>();
  readonly #hiddenRuns = new Set<ThinnedRunRecord>();
  readonly #librarySubscriptions = new Set<SubscriptionRecord>();
  /** A library's deliveries that lead to the app's traffic. */
  #links = new WeakSet<DeliveryRecord>();
  /**
   * Who made a thinned publish is not known, so a run goes by the kept publishes of its event, unless the
   * recorder marked it as a library's. With the time of the first.
   */
  #publishedByApp = new WeakMap<EventRecord, number>();
  #hiddenThinned = 0;
  #appHasTraffic = false;

  /** Leaves out a library's own traffic. It holds for the trace as it is at each call. */
  readonly filter: Filter = {
    publish: (publish) => !this.#hidden.has(publish),
    run: (run, reached) => {
      const staysInLibrary = reached && isLibrarys(reached) && !this.#publishedByApp.has(run.event);
      return this.#hiddenRuns.has(run) || staysInLibrary ? 'none' : 'all';
    },
    subscription: (subscription) => !isLibrarys(subscription),
    recipient: () => true,
    delivery: (delivery) =>
      !isLibrarys(delivery.subscription) ||
      failed(delivery) ||
      this.#links.has(delivery) ||
      publishOwner(delivery.publish) === 'app',
  };

  /** It follows the source for as long as that lives. */
  constructor(source: TraceSource) {
    this.#source = source;
    this.#judgeAll();
    source.watch((change) => this.#take(change));
  }

  /** Whether the app's code is known to have published or received anything. Clearing the trace does not undo it. */
  get appHasTraffic(): boolean {
    return this.#appHasTraffic;
  }

  /** The publishes that `filter` leaves out, the thinned ones too. */
  get libraryPublishes(): number {
    return this.#hidden.size + this.#hiddenThinned;
  }

  get librarySubscriptions(): number {
    return this.#librarySubscriptions.size;
  }

  get contexts(): TraceSource['contexts'] {
    return this.#source.contexts;
  }

  get publishes(): TraceSource['publishes'] {
    return this.#source.publishes;
  }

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
    return this.#source.thinned;
  }

  get thinnedRuns(): TraceSource['thinnedRuns'] {
    return this.#source.thinnedRuns;
  }

  watch(listener: (change: StoreChange) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  #take(change: StoreChange): void {
    let widened = change;
    if (change.reset) this.#judgeAll();
    else if (change.renamed) widened = { ...change, renamedSince: this.#judgeAgain(change.renamedSince) };
    else widened = { ...change, updated: this.#judge(change) };
    for (const listener of this.#listeners) listener(widened);
    // Only now, since a listener asks the filter about what it has to take back.
    for (const publish of change.evicted) this.#hidden.delete(publish);
    for (const run of change.evictedRuns) {
      if (this.#hiddenRuns.delete(run)) this.#hiddenThinned -= run.count;
    }
  }

  #judgeAll(): void {
    // A source without contexts starts over with another page.
    if (this.#source.contexts.length === 0) this.#appHasTraffic = false;
    this.#hidden.clear();
    this.#links = new WeakSet();
    this.#publishedByApp = new WeakMap();
    this.#judgeWithAllRuns(this.#source.publishes);
  }

  /** Returns the instant that it went back to, which takes in the causes that these publishes may have linked. */
  #judgeAgain(renamedSince = -Infinity): number {
    const { publishes } = this.#source;
    let since = renamedSince;
    const walked = new Set<DeliveryRecord>();
    for (const publish of publishes.slice(firstFrom(publishes, renamedSince))) {
      for (let { cause } = publish; cause; cause = cause.publish.cause) {
        if (cause.publish.time >= renamedSince || !isLibrarys(cause.subscription) || walked.has(cause)) break;
        walked.add(cause);
        since = Math.min(since, cause.publish.time);
      }
    }
    const doubtful = publishes.slice(firstFrom(publishes, since));
    for (const publish of doubtful) {
      this.#hidden.delete(publish);
      for (const delivery of publish.deliveries) this.#links.delete(delivery);
      const firstByApp = this.#publishedByApp.get(publish.event);
      if (firstByApp !== undefined && firstByApp >= since) this.#publishedByApp.delete(publish.event);
    }
    this.#judgeWithAllRuns(doubtful);
    return since;
  }

  #judgeWithAllRuns(publishes: readonly PublishRecord[]): void {
    const { thinnedRuns, subscriptions } = this.#source;
    this.#hiddenRuns.clear();
    this.#librarySubscriptions.clear();
    this.#hiddenThinned = 0;
    this.#judge({ added: publishes, updated: [], addedRuns: thinnedRuns, subscriptions: [...subscriptions] });
  }

  /** Returns `updated`, with the earlier publishes that this step has linked to the app. */
  #judge(
    step: Pick<StoreChange, 'added' | 'updated' | 'addedRuns' | 'subscriptions'>,
  ): StoreChange['updated'] {
    const { added, updated, addedRuns, subscriptions } = step;
    for (const subscription of subscriptions) {
      const counts = isLibrarys(subscription) && this.#source.subscriptions.has(subscription);
      if (counts) this.#librarySubscriptions.add(subscription);
      else this.#librarySubscriptions.delete(subscription);
    }
    for (const publish of added) if (!this.#touchesApp(publish)) this.#hidden.add(publish);
    for (const publish of updated) if (this.#touchesApp(publish)) this.#hidden.delete(publish);
    for (const run of addedRuns) this.#judgeRun(run);

    const linked = new Set<PublishRecord>();
    for (const publishes of [added, updated]) {
      for (const publish of publishes) if (!this.#hidden.has(publish)) this.#linkCauses(publish, linked);
    }
    if (linked.size === 0) return updated;
    for (const publish of added) linked.delete(publish);
    return [...new Set([...updated, ...linked])];
  }

  #touchesApp(publish: PublishRecord): boolean {
    const owner = publishOwner(publish);
    if (owner === 'app') {
      const { event, time } = publish;
      if (time < (this.#publishedByApp.get(event) ?? Infinity)) this.#publishedByApp.set(event, time);
      this.#appHasTraffic ||= isCertain(publish.stack);
    }
    let touches = owner === 'app' || (owner === 'unknown' && publish.deliveries.length === 0);
    for (const delivery of publish.deliveries) {
      if (this.#reachesApp(delivery.subscription) || failed(delivery)) touches = true;
    }
    return touches;
  }

  #reachesApp(subscription: SubscriptionRecord): boolean {
    const owner = subscriptionOwner(subscription);
    if (owner === 'app') this.#appHasTraffic ||= isCertain(subscription.stack);
    return owner !== 'library';
  }

  #judgeRun(run: ThinnedRunRecord): void {
    const reachesApp = run.calls.some(({ subscription }) => this.#reachesApp(subscription));
    if (!run.library && (reachesApp || this.#publishedByApp.has(run.event))) return;
    this.#hiddenRuns.add(run);
    this.#hiddenThinned += run.count;
  }

  /** It stops at a delivery that is in sight already, whose own publish has done the rest. */
  #linkCauses(publish: PublishRecord, linked: Set<PublishRecord>): void {
    for (let { cause } = publish; cause; cause = cause.publish.cause) {
      if (!isLibrarys(cause.subscription) || this.#links.has(cause)) return;
      this.#links.add(cause);
      this.#hidden.delete(cause.publish);
      linked.add(cause.publish);
    }
  }
}

const trafficBySource = new WeakMap<TraceSource, AppTraffic>();

export function appTrafficOf(source: TraceSource): AppTraffic {
  if (!trafficBySource.has(source)) trafficBySource.set(source, new AppTraffic(source));
  return trafficBySource.get(source)!;
}
