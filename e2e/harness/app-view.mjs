import { appTrafficOf } from '../../trace/analysis/app-traffic/app-traffic.ts';
import { fromTrace } from '../../trace/store/from-trace.ts';

const lineOf = (site) => `${site?.file.split('/').at(-1)}:${site?.line}`;

/** What the panel shows with Library internals off: each publish with its line, its subscribers and its cause. */
export function shown(trace) {
  const store = fromTrace(trace);
  const { filter } = appTrafficOf(store);
  const named = ({ subscription, outcome }) =>
    `${subscription.name} at ${lineOf(subscription.stack.site)} ${outcome}`;
  return store.publishes.filter(filter.publish).map((publish) => ({
    publish: `${publish.event.name} on ${publish.bus.type.name} at ${lineOf(publish.stack.site)}`,
    deliveries: publish.deliveries.filter(filter.delivery).map(named),
    ...(publish.causeVia && { via: publish.causeVia }),
    cause: publish.cause && `${publish.cause.publish.event.name}: ${named(publish.cause)}`,
  }));
}

/** How often each event was published, recorded or counted. */
export function totalsOf({ publishes, thinnedRuns = [] }) {
  const counts = {};
  for (const { event, count = 1 } of [...publishes, ...thinnedRuns])
    counts[event] = (counts[event] ?? 0) + count;
  return counts;
}
