import type {
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
} from '../../store/records.ts';
import { failed, measured, resolutionOf } from '../publish-times.ts';
import { subscriberKey, type EventStatistics, type StatisticsScope } from './statistics.ts';
import { milliseconds, nanoseconds, SubscriberTally } from './subscriber-tally.ts';

interface EventTally {
  /** Its `selfTime` is in nanoseconds. */
  readonly row: EventStatistics;
  /** Null for a subscriber outside the scope. */
  readonly recipients: Map<SubscriptionRecord, SubscriberTally | null>;
}

const EVENT_SUMS = ['publishes', 'thinned', 'calls', 'errors', 'selfTime'] as const;

/** Adds up the rows of a block, or of a whole trace. Subscriptions are added last. */
export class TraceTally {
  readonly subscribers = new Map<string, SubscriberTally>();
  readonly #scope: StatisticsScope;
  readonly #events = new Map<EventRecord, EventTally>();
  /**
   * The keys of the rows of subscribers that received events other than their own, as a wildcard or an ancestor in
   * the DOM does. By the key of the row that they would have on their own event.
   */
  readonly #elsewhere = new Map<string, Set<string>>();
  /** Those with thinned calls that may or may not be in the scope, which a row of no calls would deny. */
  readonly #undecided = new Set<SubscriptionRecord>();

  constructor(scope: StatisticsScope) {
    this.#scope = scope;
  }

  get events(): EventStatistics[] {
    return Array.from(this.#events.values(), ({ row }) => ({ ...row, selfTime: milliseconds(row.selfTime) }));
  }

  addPublish(publish: PublishRecord): void {
    if (this.#scope.publish?.(publish) === false) return;
    const counted = this.#eventTally(publish.event);
    const { row } = counted;
    row.publishes++;
    row.resolution = Math.max(row.resolution, resolutionOf(publish));
    for (const delivery of publish.deliveries) {
      if (this.#scope.delivery?.(delivery) === false) continue;
      const tally = this.#recipientTally(counted, delivery.subscription);
      tally?.add(delivery);
      if (!tally || !measured(delivery)) continue;
      row.calls++;
      row.selfTime += nanoseconds(delivery.selfTime);
      if (failed(delivery)) row.errors++;
    }
  }

  /** Adds the publishes of a later block. */
  absorb(later: TraceTally): void {
    for (const [event, { row: part }] of later.#events) {
      const { row } = this.#eventTally(event);
      for (const sum of EVENT_SUMS) row[sum] += part[sum];
      row.resolution = Math.max(row.resolution, part.resolution);
    }
    for (const [key, tally] of later.subscribers)
      this.#tallyOf(tally.row.event, tally.row.subscription, key).absorb(tally);
    for (const [ownKey, keys] of later.#elsewhere) for (const key of keys) this.#noteElsewhere(ownKey, key);
  }

  addRun(run: ThinnedRunRecord): void {
    if ((this.#scope.run?.(run) ?? 'all') === 'all') {
      const { row } = this.#eventTally(run.event);
      row.publishes += run.count;
      row.thinned += run.count;
      row.resolution = Math.max(row.resolution, run.bus.context.timerResolution);
    }
    for (const calls of run.calls) {
      const verdict = this.#scope.run?.(run, calls.subscription) ?? 'all';
      if (verdict === 'unknown') this.#undecided.add(calls.subscription);
      if (verdict !== 'all') continue;
      const counted = this.#eventTally(run.event);
      const tally = this.#recipientTally(counted, calls.subscription);
      if (!tally) continue;
      tally.addThinned(calls);
      counted.row.calls += calls.count;
      counted.row.selfTime += nanoseconds(calls.selfTime);
    }
  }

  addSubscription(subscription: SubscriptionRecord): void {
    const ownKey = subscriberKey(subscription.event, subscription);
    const rows = Array.from(this.#elsewhere.get(ownKey) ?? [], (key) => this.subscribers.get(key)!);
    const isIdle = rows.length === 0 && !this.#undecided.has(subscription);
    if (this.subscribers.has(ownKey) || (isIdle && this.#scope.subscription?.(subscription) !== false)) {
      rows.push(this.#tallyOf(subscription.event, subscription));
    }
    if (subscription.unsubscribedAt === undefined) for (const { row } of rows) row.liveSubscriptions++;
  }

  #tallyOf(
    event: EventRecord,
    subscription: SubscriptionRecord,
    key = subscriberKey(event, subscription),
  ): SubscriberTally {
    let tally = this.subscribers.get(key);
    if (!tally) this.subscribers.set(key, (tally = new SubscriberTally(key, event, subscription)));
    return tally;
  }

  #noteElsewhere(ownKey: string, key: string): void {
    if (!this.#elsewhere.has(ownKey)) this.#elsewhere.set(ownKey, new Set());
    this.#elsewhere.get(ownKey)!.add(key);
  }

  #admit(event: EventRecord, subscription: SubscriptionRecord): SubscriberTally | null {
    if (this.#scope.recipient?.(subscription) === false) return null;
    const tally = this.#tallyOf(event, subscription);
    if (event !== subscription.event)
      this.#noteElsewhere(subscriberKey(subscription.event, subscription), tally.row.key);
    return tally;
  }

  #eventTally(event: EventRecord): EventTally {
    let counted = this.#events.get(event);
    if (!counted) {
      const row = { event, publishes: 0, thinned: 0, calls: 0, errors: 0, selfTime: 0, resolution: 0 };
      this.#events.set(event, (counted = { row, recipients: new Map() }));
    }
    return counted;
  }

  #recipientTally({ row, recipients }: EventTally, subscription: SubscriptionRecord): SubscriberTally | null {
    let tally = recipients.get(subscription);
    if (tally === undefined) recipients.set(subscription, (tally = this.#admit(row.event, subscription)));
    return tally;
  }
}
