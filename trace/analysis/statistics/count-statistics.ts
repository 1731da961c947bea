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
  const runs = source.thinnedRuns.slice();
  const subscriptions = [...source.subscriptions];
  const events = new Map<EventRecord, EventTally>();
  const tallies = new Map<string, SubscriberTally>();
  /**
   * The rows of subscribers that received events other than their own, as a wildcard or an ancestor in the DOM does.
   * By the key of the row that they would have on their own event.
   */
  const elsewhere = new Map<string, Set<SubscriberTally>>();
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
      const ownKey = subscriberKey(subscription.event, subscription);
      if (!elsewhere.has(ownKey)) elsewhere.set(ownKey, new Set());
      elsewhere.get(ownKey)!.add(tally);
    }
    return tally;
  };

  const eventTally = (event: EventRecord): EventTally => {
    let counted = events.get(event);
    if (!counted) {
      const row = { event, publishes: 0, thinned: 0, calls: 0, errors: 0, selfTime: 0, resolution: 0 };
      events.set(event, (counted = { row, recipients: new Map() }));
    }
    return counted;
  };
  const recipientTally = (
    { row, recipients }: EventTally,
    subscription: SubscriptionRecord,
  ): SubscriberTally | null => {
    let tally = recipients.get(subscription);
    if (tally === undefined) recipients.set(subscription, (tally = admit(row.event, subscription)));
    return tally;
  };

  for (const publish of publishes) {
    if (++work % STEP === 0) yield;
    if (scope.publish?.(publish) === false) continue;
    const counted = eventTally(publish.event);
    const { row } = counted;
    row.publishes++;
    row.resolution = Math.max(row.resolution, resolutionOf(publish));
    for (const delivery of publish.deliveries) {
      if (++work % STEP === 0) yield;
      if (scope.delivery?.(delivery) === false) continue;
      const tally = recipientTally(counted, delivery.subscription);
      tally?.add(delivery);
      if (!tally || !measured(delivery)) continue;
      row.calls++;
      row.selfTime += delivery.selfTime;
      if (failed(delivery)) row.errors++;
    }
  }

  /** Those with thinned calls that may or may not be in the scope, which a row of no calls would deny. */
  const undecided = new Set<SubscriptionRecord>();
  for (const run of runs) {
    if (++work % STEP === 0) yield;
    if ((scope.run?.(run) ?? 'all') === 'all') {
      const { row } = eventTally(run.event);
      row.publishes += run.count;
      row.thinned += run.count;
      row.resolution = Math.max(row.resolution, run.bus.context.timerResolution);
    }
    for (const calls of run.calls) {
      if (++work % STEP === 0) yield;
      const verdict = scope.run?.(run, calls.subscription) ?? 'all';
      if (verdict === 'unknown') undecided.add(calls.subscription);
      if (verdict !== 'all') continue;
      const counted = eventTally(run.event);
      const tally = recipientTally(counted, calls.subscription);
      if (!tally) continue;
      tally.addThinned(calls);
      counted.row.calls += calls.count;
      counted.row.selfTime += calls.selfTime;
    }
  }

  for (const subscription of subscriptions) {
    if (++work % STEP === 0) yield;
    const ownKey = subscriberKey(subscription.event, subscription);
    const rows = [...(elsewhere.get(ownKey) ?? [])];
    const isIdle = rows.length === 0 && !undecided.has(subscription);
    if (tallies.has(ownKey) || (isIdle && scope.subscription?.(subscription) !== false)) {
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
