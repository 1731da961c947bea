import type {
  DeliveryRecord,
  EventRecord,
  PublishRecord,
  StackRecord,
  StoreChange,
  SubscriptionRecord,
  TraceSource,
} from '../../store/records.ts';
import { noTraffic, type Traffic } from './graph.ts';

/** The part of a trace to draw. */
export interface GraphScope {
  readonly publish?: ((publish: PublishRecord) => boolean) | undefined;
  /** Which of a drawn publish's deliveries to draw. */
  readonly recipient?: ((subscription: SubscriptionRecord) => boolean) | undefined;
  /** One that is refused still shows through its deliveries. */
  readonly subscription?: ((subscription: SubscriptionRecord) => boolean) | undefined;
}

/** The traffic between one event and one piece of code. It holds no names, because names change. */
export interface Link extends Traffic {
  readonly event: EventRecord;
  /** A subscription stands for all that were made with its stack and its name. */
  readonly code: StackRecord | SubscriptionRecord;
  readonly key: StackRecord | string;
  /** The records counted in it. */
  uses: number;
}

type Fate = 'withheld' | 'running' | 'timed' | 'failed';

/** A delivery as it was counted. Records change in place, so only this can be taken back. */
interface Share {
  readonly link: Link;
  readonly fate: Fate;
  readonly selfTime: number;
  readonly next: Share | undefined;
}

class LinkTable {
  readonly #byEvent = new Map<EventRecord, Map<Link['key'], Link>>();

  use(event: EventRecord, key: Link['key'], code: Link['code']): Link {
    let links = this.#byEvent.get(event);
    if (!links) this.#byEvent.set(event, (links = new Map()));
    let link = links.get(key);
    if (!link) links.set(key, (link = { ...noTraffic(), event, code, key, uses: 0 }));
    link.uses++;
    return link;
  }

  release(link: Link): void {
    if (--link.uses > 0) return;
    const links = this.#byEvent.get(link.event)!;
    links.delete(link.key);
    if (links.size === 0) this.#byEvent.delete(link.event);
  }

  *[Symbol.iterator](): Iterator<Link> {
    for (const links of this.#byEvent.values()) yield* links.values();
  }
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
  readonly #publishes = new Map<PublishRecord, { link: Link; shares: Share | undefined }>();
  readonly #subscriptions = new Map<SubscriptionRecord, { link: Link; live: number }>();
  readonly #keys = new WeakMap<SubscriptionRecord, string>();
  readonly #publishBacklog: PublishRecord[];
  readonly #subscriptionBacklog: SubscriptionRecord[];
  readonly #evictedFromBacklog = new Set<PublishRecord>();

  constructor(source: TraceSource, scope: GraphScope = {}) {
    this.#source = source;
    this.#scope = scope;
    this.#publishBacklog = source.publishes.toReversed();
    this.#subscriptionBacklog = [...source.subscriptions].reverse();
  }

  get links(): Record<'published' | 'delivered' | 'subscribed', Iterable<Link>> {
    return { published: this.#published, delivered: this.#delivered, subscribed: this.#subscribed };
  }

  /** Counts up to `limit` of the records that were there at the start, and tells whether that was all. */
  catchUp(limit = Infinity): boolean {
    for (let count = 0; count < limit; count++) {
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

  apply({ added, updated, evicted, subscriptions }: StoreChange): void {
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
    link.publishes++;
    let shares: Share | undefined;
    for (const delivery of publish.deliveries) {
      const { subscription, selfTime } = delivery;
      if (this.#scope.recipient?.(subscription) === false) continue;
      const to = this.#delivered.use(event, this.#keyOf(subscription), subscription);
      shares = { link: to, fate: fateOf(delivery), selfTime, next: shares };
      addShare(shares, 1);
    }
    this.#publishes.set(publish, { link, shares });
  }

  #takeBack(publish: PublishRecord): void {
    const counted = this.#publishes.get(publish);
    if (!counted) return;
    this.#publishes.delete(publish);
    counted.link.publishes--;
    this.#published.release(counted.link);
    for (let share = counted.shares; share; share = share.next) {
      addShare(share, -1);
      this.#delivered.release(share.link);
    }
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
      this.#keys.set(subscription, (key = `${subscription.stack.id} ${subscription.name}`));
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
