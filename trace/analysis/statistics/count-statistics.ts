import type { EventRecord, SubscriptionRecord, TraceSource } from '../../store/records.ts';
import { runToEnd } from '../../store/run-to-end.ts';
import { failed, measured, resolutionOf } from '../publish-times.ts';
import { subscriberKey, type EventStatistics, type Statistics, type StatisticsScope } from './statistics.ts';
import { SubscriberTally } from './subscriber-tally.ts';

/** Records between two pauses. */
const STEP = 500;

interface EventTally {
  readonly row: EventStatistics;
  /** Null for a subscriber outside the scope. */
  readonly recipients: Map<SubscriptionRecord, SubscriberTally | null>;
}

/** The statistics of a whole trace, or of a part of it, at once. */
export function statisticsOf(source: TraceSource, scope: StatisticsScope = {}): Statistics {
  return runToEnd(countStatistics(source, scope));
}

/** Counts the records that the source holds at the first step, and pauses often. The source may change meanwhile. */
export function* countStatistics(source: TraceSource, scope: StatisticsScope): Generator<void, Statistics> {
  const publishes = source.publishes.slice();
  const subscriptions = [...source.subscriptions];
  const events = new Map<EventRecord, EventTally>();
  const tallies = new Map<string, SubscriberTally>();
  /** The rows of subscriptions that received events other than their own, as a wildcard does. */
  const elsewhere = new Map<SubscriptionRecord, SubscriberTally[]>();
  let work = 0;

  const tallyOf = (event: EventRecord, subscription: SubscriptionRecord): SubscriberTally => {
    const key = subscriberKey(event, subscription);
    let tally = tallies.get(key);
    if (!tally) tallies.set(key, (tally = new SubscriberTally(key, event, subscription)));
    return tally;
  };
  const admit = (event: EventRecord, subscription: SubscriptionRecord): SubscriberTally | null => {
    if (scope.recipient?.(subscription) === false) return null;
    const tally = tallyOf(event, subscription);
    if (event !== subscription.event) {
      if (!elsewhere.has(subscription)) elsewhere.set(subscription, []);
      elsewhere.get(subscription)!.push(tally);
    }
    return tally;
  };

  for (const publish of publishes) {
    if (++work % STEP === 0) yield;
    if (scope.publish?.(publish) === false) continue;
    const { event } = publish;
    let counted = events.get(event);
    if (!counted) {
      const row = { event, publishes: 0, calls: 0, errors: 0, selfTime: 0, resolution: 0 };
      events.set(event, (counted = { row, recipients: new Map() }));
    }
    const { row, recipients } = counted;
    row.publishes++;
    row.resolution = Math.max(row.resolution, resolutionOf(publish));
    for (const delivery of publish.deliveries) {
      if (++work % STEP === 0) yield;
      let tally = recipients.get(delivery.subscription);
      if (tally === undefined)
        recipients.set(delivery.subscription, (tally = admit(event, delivery.subscription)));
      tally?.add(delivery);
      if (!tally || !measured(delivery)) continue;
      row.calls++;
      row.selfTime += delivery.selfTime;
      if (failed(delivery)) row.errors++;
    }
  }

  const hasRow = (subscription: SubscriptionRecord) =>
    tallies.has(subscriberKey(subscription.event, subscription));
  for (const subscription of subscriptions) {
    if (++work % STEP === 0) yield;
    const rows = elsewhere.get(subscription) ?? [];
    if (hasRow(subscription) || (rows.length === 0 && scope.subscription?.(subscription) !== false)) {
      rows.push(tallyOf(subscription.event, subscription));
    }
    if (subscription.unsubscribedAt === undefined) for (const { row } of rows) row.liveSubscriptions++;
  }

  const subscribers = [];
  for (const tally of tallies.values()) {
    // Percentiles cost more than any record does.
    if (++work % (STEP / 10) === 0) yield;
    subscribers.push(tally.finish());
  }
  return {
    events: [...events.values()].map(({ row }) => row).sort((a, b) => b.publishes - a.publishes),
    subscribers: subscribers.sort((a, b) => (b.times?.self ?? -1) - (a.times?.self ?? -1)),
  };
}
