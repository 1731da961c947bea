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
import type { Block } from '../../blocks/blocks.ts';
import { remembered } from '../../blocks/memo.ts';
import { PublishChain } from '../../blocks/publish-chain.ts';
import { authorOf, isOnePerInstance, isOwn, nearestTo } from '../authors.ts';
import { ByChannel } from '../by-channel.ts';
import { type Channel, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

/** What followed on one channel, each list by time. */
interface Aftermath {
  /** With those of other buses that passed through, as a DOM event does. */
  readonly publishes: PublishChain;
  readonly failures: FailedUnsubscribeRecord[];
}

/** How many later calls to unsubscribe are looked through for the removed subscriber's own. */
const MAX_FAILURES = 100;

function wasSwept({ ending }: SubscriptionRecord): boolean {
  if (!ending || ending.by === 'listener') return false;
  const [caller] = ending.stack.sites;
  return caller !== undefined && !caller.library && !caller.resolving;
}

/** The publishes that were made on each channel, or passed through it. */
const passagesIn = remembered((block: Block) => {
  const parts = new ByChannel((bus, event) => ({ bus, event, publishes: [] as PublishRecord[] }));
  for (const publish of block) {
    for (const target of [publish, ...publish.deliveries.map(({ subscription }) => subscription)]) {
      if (target.event.name !== publish.event.name) continue;
      const { publishes } = parts.of(target);
      if (publishes.at(-1) !== publish) publishes.push(publish);
    }
  }
  return parts.all;
});

export function* collateralUnsubscribe(scan: Scan): Generator<void> {
  const swept = new Map<Channel, Aftermath>();
  for (const channel of scan.channels.all) {
    yield;
    if (channel.subscriptions.some(wasSwept))
      swept.set(channel, { publishes: new PublishChain(), failures: [] });
  }
  if (swept.size === 0) return;
  for (const block of scan.channels.blocks) {
    yield;
    for (const part of passagesIn(block)) swept.get(scan.channels.of(part))?.publishes.append(part.publishes);
  }
  for (const failure of scan.failures) {
    yield;
    swept.get(scan.channels.of(failure))?.failures.push(failure);
  }

  const returns = new Map<SubscriptionRecord, number>();
  for (const channel of swept.keys()) yield* noteReturns(channel, returns);
  const reused = new Map<BusRecord, number>();
  for (const [{ bus, ending }, time] of returns) {
    yield;
    if (ending?.by === 'bus') reused.set(bus, Math.min(time, reused.get(bus) ?? Infinity));
  }

  for (const [channel, aftermath] of swept) {
    for (const { subscription, wantedUntil } of yield* othersRemoved(channel, aftermath)) {
      yield;
      const endedAt = subscription.unsubscribedAt!;
      // A bus that is cleared is torn down, unless some of the code that was cleared goes on using it.
      const from = subscription.ending!.by === 'bus' ? (reused.get(channel.bus) ?? Infinity) : endedAt;
      const until = Math.min(returns.get(subscription) ?? Infinity, wantedUntil);
      report(scan, channel, subscription, aftermath.publishes, Math.max(from, endedAt), until);
    }
  }
}

/** When the line of each subscription that was swept away next subscribed. */
function* noteReturns({ subscriptions }: Channel, returns: Map<SubscriptionRecord, number>): Generator<void> {
  const byLine = new Map<string, SubscriptionRecord[]>();
  for (const subscription of subscriptions) {
    yield;
    const key = `${subscriberKey(subscription)} ${authorOf(subscription.stack)?.id}`;
    const line = byLine.get(key) ?? [];
    byLine.set(key, line);
    line.push(subscription);
  }
  for (const line of byLine.values()) {
    for (const subscription of line.filter(wasSwept)) {
      yield;
      const end = microseconds(subscription.unsubscribedAt!);
      const isEarlier = ({ subscribedAt, id }: SubscriptionRecord): boolean =>
        microseconds(subscribedAt) < end || id <= subscription.id;
      const next = line[partitionPoint(line, isEarlier)];
      if (next) returns.set(subscription, next.subscribedAt);
    }
  }
}

interface Victim {
  readonly subscription: SubscriptionRecord;
  /** When its own code tried to remove it, from which time it misses nothing. */
  readonly wantedUntil: number;
}

/** The subscriptions that were swept away by code which did not make them. */
function* othersRemoved({ subscriptions }: Channel, { failures }: Aftermath): Generator<void, Victim[]> {
  const stacks = new Set(subscriptions.map(({ stack }) => stack));
  const nearest = new Map<StackRecord, StackRecord | undefined>();
  const isMadeBy = (call: StackRecord, { stack }: SubscriptionRecord): boolean => {
    if (!nearest.has(call)) nearest.set(call, nearestTo(call, stacks));
    return isOwn(call, stack, nearest.get(call));
  };
  const victims: Victim[] = [];
  const instances = new Map<string, { endedAt: number; count: number }>();
  for (const subscription of subscriptions.filter(wasSwept)) {
    yield;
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
      victims.push({ subscription, wantedUntil: ownCalls[0]?.time ?? Infinity });
    } else if (isOnePerInstance(stack)) {
      // One of the instances made the call. Each of the rest needs a call of its own.
      const key = `${authorOf(stack)?.id} ${subscriberKey(subscription)}`;
      const before = instances.get(key);
      const count = before && subscription.subscribedAt < before.endedAt ? before.count + 1 : 0;
      instances.set(key, { endedAt, count });
      if (count > 0 && count <= MAX_FAILURES)
        victims.push({ subscription, wantedUntil: ownCalls[count - 1]?.time ?? Infinity });
    }
  }
  return victims;
}

function report(
  { findings, explained }: Scan,
  channel: Channel,
  subscription: SubscriptionRecord,
  publishes: PublishChain,
  from: number,
  until: number,
): void {
  const indexAt = (instant: number): number =>
    publishes.countBefore(({ time }) => microseconds(time) < microseconds(instant));
  const end = indexAt(until);
  let first = indexAt(from);
  // Within one tick of the clock, only the deliveries tell which came first.
  while (first < end && publishes.at(first)!.deliveries.some((each) => each.subscription === subscription))
    first++;
  const publish = first < end ? publishes.at(first) : undefined;
  const share = channel.thinned[partitionPoint(channel.thinned, ({ run }) => run.start <= from)];
  const run = share && share.run.end < until ? share.run : undefined;
  if (!publish && !run) return;
  explained.add(channel);
  const { stack, by } = subscription.ending!;
  const remover = authorOf(stack);
  const what = by === 'bus' ? `the bus of ${eventName(channel.event)}` : eventName(channel.event);
  const missed = run ? 'later publishes' : plural(end - first, 'publish', 'publishes');
  findings.add(
    'collateral-unsubscribe',
    `${channel.event.id} ${remover?.id} ${subscriberKey(subscription)}`,
    {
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
    },
  );
}
