import type { Scope } from '../../trace/analysis/problems/findings.ts';
import type { Filter } from '../../trace/filter/compile-filter.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';

/** An occurrence counts when its publish passes, or its subscription where that received none. */
export function problemScope(filter: Filter | null, range: TimeRange | null): Scope | undefined {
  if (!filter && !range) return undefined;
  return ({ publish, subscription }) => {
    const time = publish?.time ?? subscription!.subscribedAt;
    if (range && (time < range.start || time > range.end)) return false;
    if (!filter) return true;
    if (!publish) return filter.subscription(subscription!);
    if (!subscription) return filter.publish(publish);
    if (filter.publish(publish)) return filter.recipient(subscription);
    // Asking for the subscriber that missed a publish should find the problem, which hiding the event should not.
    const missed = !publish.deliveries.some((delivery) => delivery.subscription === subscription);
    const hidden = !filter.subscription({ ...subscription, name: subscription.name, event: publish.event });
    return missed && !hidden;
  };
}
