import type { Scope } from '../../trace/analysis/problems/findings.ts';
import type { Filter } from '../../trace/filter/compile-filter.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { newDelivery } from '../../trace/store/new-records.ts';
import { overlaps } from '../../trace/store/thinned-runs.ts';

/** An occurrence counts when its publish passes, or its subscription where that received none. */
export function problemScope(filter: Filter | null, range: TimeRange | null): Scope | undefined {
  if (!filter && !range) return undefined;
  return ({ publish, subscription, run }) => {
    if (run) return (!range || overlaps(run, range)) && (!filter || filter.run(run, subscription) === 'all');
    const time = publish?.time ?? subscription!.subscribedAt;
    if (range && (time < range.start || time > range.end)) return false;
    if (!filter) return true;
    if (!publish) return filter.subscription(subscription!);
    if (!subscription) return filter.publish(publish);
    if (publish.deliveries.some((delivery) => delivery.subscription === subscription)) {
      return filter.publish(publish) && filter.recipient(subscription);
    }
    // The subscriber missed this publish, yet asking for it by name should find the problem.
    return filter.publish({ ...publish, deliveries: [newDelivery(publish, subscription)] });
  };
}
