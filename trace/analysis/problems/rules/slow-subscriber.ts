import type { ContextRecord, DeliveryRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatCount, formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { FRAME_MS, measured, resolutionOf } from '../../publish-times.ts';
import { append } from '../append.ts';
import { microseconds, subscriberKey } from '../channels.ts';
import { type Finding, sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import { forEach, forEachDelivery } from '../work.ts';

const START_UP_MS = 3000;
/** A garbage collection can push any one call a little past a frame. */
const LONE_CALL_MS = 2 * FRAME_MS;

const isOfLibrary = (subscription: SubscriptionRecord): boolean => subscription.stack.site?.library === true;

/** These are listed last. */
export const isLibrarysSlowness = ({ kind, subscription }: Finding): boolean =>
  kind === 'slow-subscriber' && subscription !== undefined && isOfLibrary(subscription);

export const slowSubscriber = defineRule({
  kind: 'slow-subscriber',
  title: 'A subscriber takes longer than a frame',
  severity: 'warning',
  remedy: 'Do less in the subscriber: split the work up, defer it, or move it to a worker.',
  check(trace, { report }) {
    /** When each context first published or subscribed. */
    const starts = new Map<ContextRecord, number>();
    const slowCalls = new Map<string, DeliveryRecord[]>();
    const isAtStartUp = ({ publish, subscription }: DeliveryRecord): boolean =>
      !publish.interaction &&
      trace.reached.get(subscription) === publish &&
      microseconds(publish.time) - microseconds(starts.get(publish.bus.context)!) < START_UP_MS * 1000;

    const reportCall = (key: string, delivery: DeliveryRecord, isRepeated: boolean): void => {
      const { publish, subscription, selfTime } = delivery;
      const isLibrarys = isOfLibrary(subscription);
      const isStartUp = !isRepeated && isAtStartUp(delivery);
      const matters = isRepeated || (!isStartUp && selfTime > LONE_CALL_MS);
      report(key, {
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
    };

    return [
      forEach(trace.channels, ({ bus, publishes, subscriptions }) => {
        const first = Math.min(publishes[0]?.time ?? Infinity, subscriptions[0]?.subscribedAt ?? Infinity);
        starts.set(bus.context, Math.min(first, starts.get(bus.context) ?? Infinity));
      }),
      forEachDelivery(trace.publishes, (delivery) => {
        const { subscription } = delivery;
        if (isSlow(delivery))
          append(slowCalls, `${subscription.event.id} ${subscriberKey(subscription)}`, delivery);
      }),
      forEach(slowCalls, ([key, calls]) => forEach(calls, (call) => reportCall(key, call, calls.length > 1))),
    ];
  },
});

function isSlow(delivery: DeliveryRecord): boolean {
  const { selfTime, publish } = delivery;
  // A coarse clock can tick once during a call of any length.
  return selfTime > FRAME_MS && selfTime >= 1.5 * resolutionOf(publish) && measured(delivery);
}
