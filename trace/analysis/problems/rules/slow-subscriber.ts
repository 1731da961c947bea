import type { ContextRecord, DeliveryRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatCount, formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import type { Block } from '../../blocks/blocks.ts';
import { remembered } from '../../blocks/memo.ts';
import { FRAME_MS, measured, resolutionOf } from '../../publish-times.ts';
import { type Channels, microseconds, subscriberKey } from '../channels.ts';
import { type Finding, sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const START_UP_MS = 3000;
/** A garbage collection can push any one call a little past a frame. */
const LONE_CALL_MS = 2 * FRAME_MS;

const isOfLibrary = (subscription: SubscriptionRecord): boolean => subscription.stack.site?.library === true;

/** These are listed last. */
export const isLibrarysSlowness = ({ kind, subscription }: Finding): boolean =>
  kind === 'slow-subscriber' && subscription !== undefined && isOfLibrary(subscription);

export function* slowSubscriber({ channels, findings }: Scan): Generator<void> {
  const starts = yield* startsOfContexts(channels);
  const isAtStartUp = ({ publish, subscription }: DeliveryRecord): boolean =>
    !publish.interaction &&
    channels.reached.get(subscription) === publish &&
    microseconds(publish.time) - microseconds(starts.get(publish.bus.context)!) < START_UP_MS * 1000;

  for (const [key, calls] of yield* slowCalls(channels)) {
    for (const delivery of calls) {
      const { publish, subscription, selfTime } = delivery;
      const isLibrarys = isOfLibrary(subscription);
      const isStartUp = calls.length === 1 && isAtStartUp(delivery);
      const matters = calls.length > 1 || (!isStartUp && selfTime > LONE_CALL_MS);
      yield findings.add('slow-subscriber', key, {
        publish,
        subscription,
        weight: selfTime,
        severity: matters && !isLibrarys ? 'warning' : 'info',
        describe(count) {
          const subject = isLibrarys ? `${subscription.name}, a library's subscriber,` : subscription.name;
          const time = `${formatDuration(selfTime, resolutionOf(publish))} on ${eventName(publish.event)}`;
          const limit = publish.bus.context.kind === 'node' ? `${FRAME_MS.toFixed(1)} ms` : 'a frame';
          return {
            message:
              count > 1
                ? `${subject} took longer than ${limit} ${formatCount(count)} times, at worst ${time}.`
                : `${subject} took ${time}, longer than ${limit}${isStartUp ? ', once at start-up' : ''}.`,
            remedy: isLibrarys
              ? 'Give the library less to do at once, or profile the call to see what it runs.'
              : undefined,
            sites: [
              ...sitesOf('subscribed', subscription.stack.site),
              ...sitesOf('published', publish.stack.site),
            ],
          };
        },
      });
    }
  }
}

function isSlow(delivery: DeliveryRecord): boolean {
  const { selfTime, publish } = delivery;
  // A coarse clock can tick once during a call of any length.
  return selfTime > FRAME_MS && selfTime >= 1.5 * resolutionOf(publish) && measured(delivery);
}

const slowCallsIn = remembered((block: Block) => {
  const calls: DeliveryRecord[] = [];
  for (const { deliveries } of block)
    for (const delivery of deliveries) if (isSlow(delivery)) calls.push(delivery);
  return calls;
});

/** Grouped by event and subscriber. */
function* slowCalls({ blocks }: Channels): Generator<void, Map<string, DeliveryRecord[]>> {
  const groups = new Map<string, DeliveryRecord[]>();
  for (const block of blocks) {
    yield;
    for (const delivery of slowCallsIn(block)) {
      const { subscription } = delivery;
      const key = `${subscription.event.id} ${subscriberKey(subscription)}`;
      const calls = groups.get(key) ?? [];
      calls.push(delivery);
      groups.set(key, calls);
    }
  }
  return groups;
}

/** When each context first published or subscribed. */
function* startsOfContexts({ all }: Channels): Generator<void, Map<ContextRecord, number>> {
  const starts = new Map<ContextRecord, number>();
  for (const { bus, publishes, subscriptions } of all) {
    yield;
    const first = Math.min(publishes.first?.time ?? Infinity, subscriptions[0]?.subscribedAt ?? Infinity);
    starts.set(bus.context, Math.min(first, starts.get(bus.context) ?? Infinity));
  }
  return starts;
}
