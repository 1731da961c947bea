import type { GraphScope } from '../../trace/analysis/graph/graph-tally.ts';
import { newDelivery, newPublish } from '../../trace/store/new-records.ts';
import type { PublishRecord, SubscriptionRecord } from '../../trace/store/records.ts';
import type { Predicate } from '../filter/compile-filter.ts';
import type { TimeRange } from '../state/by-time.ts';

/** What the filter and the time range leave of a trace. */
export function graphScope(matches: Predicate | null, range: TimeRange | null): GraphScope {
  const { start, end } = range ?? { start: -Infinity, end: Infinity };
  return {
    publish: (publish) => publish.time >= start && publish.time <= end && (!matches || matches(publish)),
    subscription: (subscription) =>
      subscription.subscribedAt <= end &&
      (subscription.unsubscribedAt ?? Infinity) >= start &&
      (!matches || matches(awaitedBy(subscription))),
  };
}

/** The filter speaks of publishes, so a subscription is judged by the publish that it waits for. */
function awaitedBy(subscription: SubscriptionRecord): PublishRecord {
  const { event, bus, subscribedAt: time } = subscription;
  const stack = { id: 0, sites: [], site: null };
  const publish = newPublish({ id: 0, event, bus, time, stack, payload: 'null' }, null);
  publish.deliveries.push(newDelivery(publish, subscription));
  return publish;
}
