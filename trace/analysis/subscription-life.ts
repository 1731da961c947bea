import type {
  FailedUnsubscribeRecord,
  PublishRecord,
  SubscriptionRecord,
  TraceSource,
} from '../store/records.ts';
import { failed } from './publish-times.ts';

/** What the trace holds of one subscription between its start and its end. */
export interface Life {
  readonly subscription: SubscriptionRecord;
  /** Kept and thinned together. */
  calls: number;
  errors: number;
  /** Deliveries that were filtered or skipped. */
  passedOver: number;
  /** Of the kept calls. */
  first: PublishRecord | undefined;
  last: PublishRecord | undefined;
  /** Calls to unsubscribe that may have meant it. */
  readonly failedUnsubscribes: FailedUnsubscribeRecord[];
}

/** The lives of some subscriptions, in their order. It pauses often, and the source may change meanwhile. */
export function* livesOf(
  source: TraceSource,
  subscriptions: readonly SubscriptionRecord[],
): Generator<void, Life[]> {
  const lives = new Map<SubscriptionRecord, Life>();
  for (const subscription of subscriptions) {
    const counts = { calls: 0, errors: 0, passedOver: 0 };
    lives.set(subscription, {
      subscription,
      ...counts,
      first: undefined,
      last: undefined,
      failedUnsubscribes: [],
    });
  }
  for (const failure of source.failedUnsubscribes) {
    if (failure.lookAlike) lives.get(failure.lookAlike.subscription)?.failedUnsubscribes.push(failure);
  }
  const runs = source.thinnedRuns.slice();
  for (const publish of source.publishes.slice()) {
    yield;
    for (const delivery of publish.deliveries) {
      const life = lives.get(delivery.subscription);
      if (!life || delivery.phase === 'queued') continue;
      if (delivery.outcome === 'filtered' || delivery.outcome === 'skipped') {
        life.passedOver++;
        continue;
      }
      life.calls++;
      if (failed(delivery)) life.errors++;
      life.first ??= publish;
      life.last = publish;
    }
  }
  for (const run of runs) {
    yield;
    for (const { subscription, count } of run.calls) {
      const life = lives.get(subscription);
      if (life) life.calls += count;
    }
  }
  return [...lives.values()];
}
