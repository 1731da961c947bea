import type { Filter } from '../filter/compile-filter.ts';
import type { TimeRange } from '../store/by-time.ts';
import type { PublishRecord, TraceSource } from '../store/records.ts';
import { countOfRuns, overlaps } from '../store/thinned-runs.ts';

/** The publishes that pass a filter and lie in a range, with their causes and the subscriptions that matter to them. */
export function narrowSource(
  source: TraceSource,
  filter: Filter | null,
  range: TimeRange | null,
): Omit<TraceSource, 'watch'> {
  const { start, end } = range ?? { start: -Infinity, end: Infinity };
  const kept = new Set<PublishRecord>();
  for (const publish of source.publishes) {
    if (publish.time < start || publish.time > end || filter?.publish(publish) === false) continue;
    for (let link: PublishRecord | undefined = publish; link && !kept.has(link); link = link.cause?.publish)
      kept.add(link);
  }
  const publishes = source.publishes.filter((publish) => kept.has(publish));
  // Those that received a kept publish are added when the trace is written.
  const subscriptions = [...source.subscriptions].filter(
    (each) =>
      each.subscribedAt <= end &&
      (each.unsubscribedAt ?? Infinity) >= start &&
      filter?.subscription(each) !== false,
  );
  const thinnedRuns = source.thinnedRuns.filter(
    (run) => overlaps(run, { start, end }) && (!filter || filter.run(run) === 'all'),
  );
  const thinned = filter || range ? countOfRuns(thinnedRuns) : source.thinned;
  const { contexts, dropped, unrecorded, note } = source;
  return {
    contexts,
    dropped,
    note,
    publishes,
    subscriptions: new Set(subscriptions),
    unrecorded: unrecorded + source.publishes.length - publishes.length + source.thinned - thinned,
    thinned,
    thinnedRuns,
    failedUnsubscribes: source.failedUnsubscribes.filter(
      ({ time, lookAlike }) =>
        time >= start &&
        time <= end &&
        (!filter || (lookAlike !== undefined && filter.subscription(lookAlike.subscription))),
    ),
  };
}
