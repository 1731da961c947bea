import type { SubscriptionRecord } from '../../../store/records.ts';
import { formatCount } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channels, madeByApp, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const MIN_LIVE = 10;
const MIN_OCCASIONS = 5;
/** Subscriptions closer together than this, with no publish between, are one occasion: the rows of a list. */
const OCCASION_GAP_MS = 50;
const MAX_SITES = 3;

const isLive = ({ unsubscribedAt }: SubscriptionRecord): boolean => unsubscribedAt === undefined;

export function* subscriptionLeak(scan: Scan): Generator<void> {
  for (const channel of scan.channels.all) {
    yield;
    if (channel.subscriptions.length < 2) continue;
    const byHandler = new Map<number, SubscriptionRecord[]>();
    const bySite = new Map<string, SubscriptionRecord[]>();
    for (const subscription of channel.subscriptions) {
      yield;
      if (!madeByApp(subscription)) continue;
      const { handler, stack, adopted } = subscription;
      if (handler && isLive(subscription)) append(byHandler, handler, subscription);
      // The caller tells apart the users of a function that subscribes on behalf of many.
      if (stack.site && !adopted)
        append(bySite, `${subscriberKey(subscription)} ${stack.sites[1]?.id}`, subscription);
    }

    const doubled = new Set<SubscriptionRecord>();
    for (const group of byHandler.values()) {
      yield;
      if (group.length < 2 || group.some((each) => scan.channels.selective.has(each))) continue;
      for (const each of group) doubled.add(each);
      report(
        scan,
        group,
        `is subscribed to ${eventName(channel.event)} ${group.length === 2 ? 'twice' : `${formatCount(group.length)} times`} on one bus.`,
      );
    }
    for (const group of bySite.values()) {
      yield;
      if (group.length < MIN_LIVE) continue;
      // A site that has released one knows how to, and a filter shows that each has an item of its own.
      if (group.some((each) => !isLive(each) || doubled.has(each) || scan.channels.selective.has(each)))
        continue;
      const occasions = yield* countOccasions(group, scan.channels);
      if (occasions < MIN_OCCASIONS) continue;
      report(
        scan,
        group,
        `has ${formatCount(group.length)} live subscriptions to ${eventName(channel.event)} on one bus, added on ${formatCount(occasions)} occasions, and none has ended in this trace.`,
      );
    }
  }
}

function append<Key>(
  groups: Map<Key, SubscriptionRecord[]>,
  key: Key,
  subscription: SubscriptionRecord,
): void {
  const group = groups.get(key);
  if (group) group.push(subscription);
  else groups.set(key, [subscription]);
}

function* countOccasions(
  group: SubscriptionRecord[],
  { reached, thinnedCalls, horizon }: Channels,
): Generator<void, number> {
  let occasions = 0;
  let previous: SubscriptionRecord | undefined;
  for (const subscription of group) {
    yield;
    const time = microseconds(subscription.subscribedAt);
    // Deliveries tell that a publish came between, which times within one tick of the clock cannot.
    const apart =
      !previous ||
      reached.get(previous) !== reached.get(subscription) ||
      thinnedCalls.get(previous) !== thinnedCalls.get(subscription) ||
      time - microseconds(previous.subscribedAt) >= OCCASION_GAP_MS * 1000;
    if (apart && time >= horizon) occasions++;
    previous = subscription;
  }
  return occasions;
}

function report({ findings, channels }: Scan, group: SubscriptionRecord[], predicate: string): void {
  const subscription = group.at(-1)!;
  findings.add('subscription-leak', `${subscription.event.id} ${subscriberKey(subscription)}`, {
    publish: channels.reached.get(subscription),
    subscription,
    count: group.length,
    weight: group.length,
    describe: () => ({
      message: `${subscription.name} ${predicate}`,
      sites: sitesOf('subscribed', ...group.slice(-MAX_SITES).map(({ stack }) => stack.site)),
    }),
  });
}
