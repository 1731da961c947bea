import type { GraphScope } from '../../trace/analysis/graph/graph-tally.ts';
import type { Filter } from '../../trace/filter/compile-filter.ts';
import type { TimeRange } from '../../trace/store/by-time.ts';
import { overlaps } from '../../trace/store/thinned-runs.ts';

/** What the filter and the time range leave of a trace. */
export function graphScope(filter: Filter | null, range: TimeRange | null): GraphScope {
  const { start, end } = range ?? { start: -Infinity, end: Infinity };
  return {
    publish: (publish) =>
      publish.time >= start && publish.time <= end && (!filter || filter.publish(publish)),
    run: (run, reached) => (overlaps(run, { start, end }) ? (filter?.run(run, reached) ?? 'all') : 'none'),
    recipient: filter?.recipient,
    delivery: filter?.delivery,
    subscription: (subscription) =>
      subscription.subscribedAt <= end &&
      (subscription.unsubscribedAt ?? Infinity) >= start &&
      (!filter || filter.subscription(subscription)),
  };
}
