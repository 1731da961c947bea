import type { RunTest } from '../../filter/compile-filter.ts';
import type { CauseVia } from '../../format.ts';
import { delayAfter } from '../../store/causes.ts';
import type {
  DeliveryRecord,
  EventRecord,
  PublishRecord,
  StoreChange,
  SubscriptionRecord,
  ThinnedCallsRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../../store/records.ts';
import { type Link, LinkTable } from './link-table.ts';

/** The part of a trace to draw. */
export interface GraphScope {
  readonly publish?: ((publish: PublishRecord) => boolean) | undefined;
  readonly run?: RunTest | undefined;
  /** Which of a drawn publish's deliveries to draw. */
  readonly recipient?: ((subscription: SubscriptionRecord) => boolean) | undefined;
  readonly delivery?: ((delivery: DeliveryRecord) => boolean) | undefined;
  /** One that is refused still shows through its deliveries. */
  readonly subscription?: ((subscription: SubscriptionRecord) => boolean) | undefined;
}

type Fate = 'withheld' | 'running' | 'timed' | 'failed';

/** A delivery as it was counted. Records change in place, so only this can be taken back. */
interface Share {
  readonly link: Link;
  readonly fate: Fate;
  readonly selfTime: number;
  readonly next: Share | undefined;
}

/** A publish as it was counted. */
interface Counted {
  readonly link: Link;
  readonly via: CauseVia | undefined;
  readonly delay: number;
  readonly shares: Share | undefined;
}

/**
 * Counts a trace's traffic by link. What the source already holds is counted by `catchUp`, at once or in slices;
 * each later step by `apply`, at the cost of that step. After a reset, make a new tally.
 */
export class GraphTally {
  readonly #source: TraceSource;
  readonly #scope: GraphScope;
  readonly #published = new LinkTable();
  readonly #delivered = new LinkTable();
  readonly #subscribed = new LinkTable();
  /** Thinned calls that may or may not be in the scope. */
  readonly #undecided = new LinkTable();
  readonly #thinned = new Map<EventRecord, number>();
  /** For each run that was counted, what takes it back. */
  readonly #runs = new Map<ThinnedRunRecord, (() => void)[]>();
  readonly #runBacklog: Set<ThinnedRunRecord>;
  readonly #publishes = new Map<PublishRecord, Counted>();
  readonly #subscriptions = new Map<SubscriptionRecord, { link: Link; live: number }>();
  readonly #keys = new WeakMap<SubscriptionRecord, string>();
  readonly #publishBacklog: PublishRecord[];
  readonly #subscriptionBacklog: SubscriptionRecord[];
  readonly #evictedFromBacklog = new Set<PublishRecord>();

  constructor(source: TraceSource, scope: GraphScope = {}) {
    this.#source = source;
    this.#scope = scope;
    this.#publishBacklog = source.publishes.toReversed();
    this.#runBacklog = new Set(source.thinnedRuns);
    this.#subscriptionBacklog = [...source.subscriptions].reverse();
  }

  get links(): Record<'published' | 'delivered' | 'subscribed' | 'undecided', Iterable<Link>> {
    return {
      published: this.#published,
      delivered: this.#delivered,
      subscribed: this.#subscribed,
      undecided: this.#undecided,
    };
  }

  /** Thinned publishes by event. They are in no link, since their publishers are not known. */
  get thinned(): ReadonlyMap<EventRecord, number> {
    return this.#thinned;
  }

  /** Counts up to `limit` of the records that were there at the start, and tells whether that was all. */
  catchUp(limit = Infinity): boolean {
    let count = 0;
    for (const run of this.#runBacklog) {
      if (count >= limit) return false;
      this.#runBacklog.delete(run);
      this.#countRun(run);
      count += 1 + run.calls.length;
    }
    for (; count < limit; count++) {
      const subscription = this.#subscriptionBacklog.pop();
      if (subscription) {
        this.#countSubscription(subscription);
        continue;
      }
      const publish = this.#publishBacklog.pop();
      if (!publish) {
        this.#evictedFromBacklog.clear();
        return true;
      }
      if (!this.#evictedFromBacklog.has(publish)) this.#count(publish);
    }
    return false;
  }

  apply({ added, updated, evicted, addedRuns, evictedRuns, subscriptions }: StoreChange): void {
    for (const run of addedRuns) this.#countRun(run);
    for (const run of evictedRuns) {
      this.#runBacklog.delete(run);
      for (const takeBack of this.#runs.get(run) ?? []) takeBack();
      this.#runs.delete(run);
    }
    for (const subscription of subscriptions) this.#countSubscription(subscription);
    for (const publish of added) this.#count(publish);
    // A promise can settle after its publish was evicted, which must not bring the publish back.
    const oldest = this.#source.publishes[0]?.time ?? Infinity;
    for (const publish of updated) {
      if (this.#publishes.has(publish) || this.#isKept(publish, oldest)) this.#count(publish);
    }
    for (const publish of evicted) {
      this.#takeBack(publish);
      if (this.#publishBacklog.length > 0) this.#evictedFromBacklog.add(publish);
    }
  }

  #isKept(publish: PublishRecord, oldest: number): boolean {
    if (publish.time !== oldest) return publish.time > oldest;
    for (const kept of this.#source.publishes) {
      if (kept === publish || kept.time > oldest) return kept === publish;
    }
    return false;
  }

  #count(publish: PublishRecord): void {
    this.#takeBack(publish);
    if (this.#scope.publish?.(publish) === false) return;
    const { event, stack } = publish;
    const cause = publish.cause?.subscription;
    const link = this.#published.use(event, cause ? this.#keyOf(cause) : stack, cause ?? stack);
    let shares: Share | undefined;
    for (const delivery of publish.deliveries) {
      const { subscription, selfTime } = delivery;
      if (this.#scope.recipient?.(subscription) === false || this.#scope.delivery?.(delivery) === false)
        continue;
      const to = this.#delivered.use(event, this.#keyOf(subscription), subscription);
      shares = { link: to, fate: fateOf(delivery), selfTime, next: shares };
      addShare(shares, 1);
    }
    const via = publish.cause ? publish.causeVia : undefined;
    const counted = { link, via, delay: via ? delayAfter(publish.cause!, publish) : 0, shares };
    addPublish(counted, 1);
    this.#publishes.set(publish, counted);
  }

  #takeBack(publish: PublishRecord): void {
    const counted = this.#publishes.get(publish);
    if (!counted) return;
    this.#publishes.delete(publish);
    addPublish(counted, -1);
    this.#published.release(counted.link);
    for (let share = counted.shares; share; share = share.next) {
      addShare(share, -1);
      this.#delivered.release(share.link);
    }
  }

  #countRun(run: ThinnedRunRecord): void {
    const { event } = run;
    const undo: (() => void)[] = [];
    if ((this.#scope.run?.(run) ?? 'all') === 'all') {
      this.#addThinned(event, run.count);
      undo.push(() => this.#addThinned(event, -run.count));
    }
    for (const calls of run.calls) {
      const { subscription } = calls;
      const verdict = this.#scope.run?.(run, subscription) ?? 'all';
      if (verdict === 'none' || this.#scope.recipient?.(subscription) === false) continue;
      const table = verdict === 'all' ? this.#delivered : this.#undecided;
      const link = table.use(event, this.#keyOf(subscription), subscription);
      addCalls(link, calls, 1);
      undo.push(() => {
        addCalls(link, calls, -1);
        table.release(link);
      });
    }
    this.#runs.set(run, undo);
  }

  #addThinned(event: EventRecord, count: number): void {
    const sum = (this.#thinned.get(event) ?? 0) + count;
    if (sum > 0) this.#thinned.set(event, sum);
    else this.#thinned.delete(event);
  }

  #countSubscription(subscription: SubscriptionRecord): void {
    const counted = this.#subscriptions.get(subscription);
    if (counted) {
      this.#subscriptions.delete(subscription);
      counted.link.liveSubscriptions -= counted.live;
      this.#subscribed.release(counted.link);
    }
    if (!this.#source.subscriptions.has(subscription) || this.#scope.subscription?.(subscription) === false)
      return;
    const link = this.#subscribed.use(subscription.event, this.#keyOf(subscription), subscription);
    const live = subscription.unsubscribedAt === undefined ? 1 : 0;
    link.liveSubscriptions += live;
    this.#subscriptions.set(subscription, { link, live });
  }

  #keyOf(subscription: SubscriptionRecord): string {
    let key = this.#keys.get(subscription);
    if (key === undefined)
      this.#keys.set(
        subscription,
        (key = `${subscription.event.id} ${subscription.stack.id} ${subscription.name}`),
      );
    return key;
  }
}

function fateOf({ outcome, phase }: DeliveryRecord): Fate {
  switch (outcome) {
    case 'ok':
      return 'timed';
    case 'threw':
    case 'rejected':
      return 'failed';
    case 'filtered':
    case 'skipped':
      return 'withheld';
    case 'pending':
      return phase === 'awaiting' ? 'timed' : phase === 'running' ? 'running' : 'withheld';
  }
}

function addPublish({ link, via, delay }: Counted, sign: 1 | -1): void {
  link.publishes += sign;
  if (via === 'async') link.byAsync += sign;
  if (via === 'message') link.byMessage += sign;
  link.delay += sign * delay;
}

function addCalls(link: Link, { count, selfTime }: ThinnedCallsRecord, sign: 1 | -1): void {
  link.calls += sign * count;
  link.timedCalls += sign * count;
  link.selfTime += sign * selfTime;
}

function addShare({ link, fate, selfTime }: Share, sign: 1 | -1): void {
  if (fate === 'withheld') {
    link.withheld += sign;
    return;
  }
  link.calls += sign;
  if (fate === 'running') return;
  link.timedCalls += sign;
  link.selfTime += sign * selfTime;
  if (fate === 'failed') link.errors += sign;
}
