import { functionOf } from '../../../handler-number.ts';
import { partitionPoint } from '../../../store/by-time.ts';
import type {
  BusRecord,
  FailedUnsubscribeRecord,
  PublishRecord,
  StackRecord,
  SubscriptionRecord,
} from '../../../store/records.ts';
import { plural } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { append } from '../append.ts';
import { authorOf, isOnePerInstance, isOwn, nearestTo } from '../authors.ts';
import { type Channel, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule, type Reporter } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach, type Work } from '../work.ts';

/** What followed on one channel, each list by time. */
interface Aftermath {
  /** With those of other buses that passed through, as a DOM event does. */
  readonly publishes: PublishRecord[];
  readonly failures: FailedUnsubscribeRecord[];
}

/** How many later calls to unsubscribe are looked through for the removed subscriber's own. */
const MAX_FAILURES = 100;

function wasSwept({ ending }: SubscriptionRecord): boolean {
  if (!ending || ending.by === 'listener') return false;
  const [caller] = ending.stack.sites;
  return caller !== undefined && !caller.library && !caller.resolving;
}

export const collateralUnsubscribe = defineRule({
  kind: 'collateral-unsubscribe',
  title: 'A call removed the listeners of other code too',
  severity: 'warning',
  remedy: 'Pass your own function when unsubscribing, so that the others stay.',
  check(trace, reporter) {
    const swept = new Map<Channel, Aftermath>();
    const returns = new Map<SubscriptionRecord, number>();
    const reused = new Map<BusRecord, number>();
    return [
      collectAftermaths(trace, swept),
      forEach(swept.keys(), (channel) => collectReturns(channel, returns)),
      forEach(returns, ([{ bus, ending }, time]) => {
        if (ending?.by === 'bus') reused.set(bus, Math.min(time, reused.get(bus) ?? Infinity));
      }),
      forEach(swept, ([channel, { publishes, failures }]) =>
        forEachVictim(channel, failures, (subscription, wantedUntil) => {
          const endedAt = subscription.unsubscribedAt!;
          // A bus that is cleared is torn down, unless some of the code that was cleared goes on using it.
          const from = subscription.ending!.by === 'bus' ? (reused.get(channel.bus) ?? Infinity) : endedAt;
          const until = Math.min(returns.get(subscription) ?? Infinity, wantedUntil);
          reportMissed(reporter, channel, subscription, publishes, Math.max(from, endedAt), until);
        }),
      ),
    ];
  },
});

/** Adds to `swept` each channel on which a subscription was swept away. */
function collectAftermaths(trace: TraceIndex, swept: Map<Channel, Aftermath>): Work {
  return [
    forEach(trace.channels, (channel) => {
      if (channel.subscriptions.some(wasSwept)) swept.set(channel, { publishes: [], failures: [] });
    }),
    forEach(trace.publishes, (publish) => {
      if (swept.size === 0) return;
      for (const target of [publish, ...publish.deliveries.map(({ subscription }) => subscription)]) {
        if (target.event.name !== publish.event.name) continue;
        const publishes = swept.get(trace.channelOf(target))?.publishes;
        if (publishes?.at(-1) !== publish) publishes?.push(publish);
      }
    }),
    forEach(trace.failedUnsubscribes, (failure) => {
      swept.get(trace.channelOf(failure))?.failures.push(failure);
    }),
  ];
}

/** Adds to `returns` when the line of each subscription that was swept away next subscribed. */
function collectReturns({ subscriptions }: Channel, returns: Map<SubscriptionRecord, number>): Work {
  const byLine = new Map<string, SubscriptionRecord[]>();
  return [
    forEach(subscriptions, (each) =>
      append(byLine, `${subscriberKey(each)} ${authorOf(each.stack)?.id}`, each),
    ),
    forEach(byLine.values(), (line) =>
      forEach(line.filter(wasSwept), (subscription) => {
        const end = microseconds(subscription.unsubscribedAt!);
        const isEarlier = ({ subscribedAt, id }: SubscriptionRecord): boolean =>
          microseconds(subscribedAt) < end || id <= subscription.id;
        const next = line[partitionPoint(line, isEarlier)];
        if (next) returns.set(subscription, next.subscribedAt);
      }),
    ),
  ];
}

/**
 * Visits the subscriptions that were swept away by code which did not make them. `wantedUntil` is when a subscription's
 * own code tried to remove it, from which time it misses nothing.
 */
function forEachVictim(
  { subscriptions }: Channel,
  failures: readonly FailedUnsubscribeRecord[],
  visit: (subscription: SubscriptionRecord, wantedUntil: number) => void,
): Work {
  const stacks = new Set(subscriptions.map(({ stack }) => stack));
  const nearest = new Map<StackRecord, StackRecord | undefined>();
  const isMadeBy = (call: StackRecord, { stack }: SubscriptionRecord): boolean => {
    if (!nearest.has(call)) nearest.set(call, nearestTo(call, stacks));
    return isOwn(call, stack, nearest.get(call));
  };
  const instances = new Map<string, { endedAt: number; count: number }>();
  return forEach(subscriptions.filter(wasSwept), (subscription) => {
    const { stack, ending, handler, unsubscribedAt: endedAt = Infinity } = subscription;
    const first = partitionPoint(failures, ({ time }) => microseconds(time) < microseconds(endedAt));
    const ownCalls = failures
      .slice(first, first + MAX_FAILURES)
      .filter((each) =>
        each.handler === undefined
          ? isMadeBy(each.stack, subscription)
          : functionOf(each.handler) === functionOf(handler),
      );
    if (!isMadeBy(ending!.stack, subscription)) {
      visit(subscription, ownCalls[0]?.time ?? Infinity);
    } else if (isOnePerInstance(stack)) {
      // One of the instances made the call. Each of the rest needs a call of its own.
      const key = `${authorOf(stack)?.id} ${subscriberKey(subscription)}`;
      const before = instances.get(key);
      const count = before && subscription.subscribedAt < before.endedAt ? before.count + 1 : 0;
      instances.set(key, { endedAt, count });
      if (count > 0 && count <= MAX_FAILURES) visit(subscription, ownCalls[count - 1]?.time ?? Infinity);
    }
  });
}

function reportMissed(
  { report, explain }: Reporter,
  channel: Channel,
  subscription: SubscriptionRecord,
  publishes: readonly PublishRecord[],
  from: number,
  until: number,
): void {
  const indexAt = (instant: number): number =>
    partitionPoint(publishes, ({ time }) => microseconds(time) < microseconds(instant));
  const end = indexAt(until);
  let first = indexAt(from);
  // Within one tick of the clock, only the deliveries tell which came first.
  while (first < end && publishes[first]!.deliveries.some((each) => each.subscription === subscription))
    first++;
  const publish = first < end ? publishes[first] : undefined;
  const share = channel.thinned[partitionPoint(channel.thinned, ({ run }) => run.start <= from)];
  const run = share && share.run.end < until ? share.run : undefined;
  if (!publish && !run) return;
  explain(channel);
  const { stack, by } = subscription.ending!;
  const remover = authorOf(stack);
  const what = by === 'bus' ? `the bus of ${eventName(channel.event)}` : eventName(channel.event);
  const missed = run ? 'later publishes' : plural(end - first, 'publish', 'publishes');
  report(`${channel.event.id} ${remover?.id} ${subscriberKey(subscription)}`, {
    publish,
    subscription,
    describe: () => ({
      message: `${remover?.name} removed every listener of ${what}, including ${subscription.name}, which was not its own and then missed ${missed}.`,
      sites: [
        ...sitesOf('unsubscribed', remover, stack.site),
        ...sitesOf('subscribed', subscription.stack.site),
        ...sitesOf('published', publish?.stack.site),
      ],
    }),
  });
}
