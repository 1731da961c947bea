import { functionOf } from '../../../handler-number.ts';
import type { FailedUnsubscribeRecord, SubscriptionRecord } from '../../../store/records.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach, type Work } from '../work.ts';

type LookAlike = NonNullable<FailedUnsubscribeRecord['lookAlike']>;

/** What the subscriptions of one channel show of the code that unsubscribes there. */
interface History {
  readonly handlers: Set<number>;
  readonly functions: Set<number>;
  /** The `removalKey` of each call that did remove its listener. */
  readonly removals: Set<string>;
}

const removalKey = ({ site }: FailedUnsubscribeRecord['stack'], subscription: SubscriptionRecord): string =>
  `${site?.id} ${subscriberKey(subscription)}`;

export const failedUnsubscribe = defineRule({
  kind: 'failed-unsubscribe',
  title: 'A call to unsubscribe removed nothing',
  severity: 'warning',
  remedy: 'Keep the function that was subscribed, and unsubscribe with that very one.',
  check(trace, { report }) {
    return forEachMistake(trace, (failure, lookAlike) => {
      const { event, stack } = failure;
      const { subscription } = lookAlike;
      report(`${event.id} ${removalKey(stack, subscription)}`, {
        publish: trace.reached.get(subscription),
        subscription,
        describe: () => ({
          ...explain(failure, lookAlike),
          sites: [...sitesOf('unsubscribed', stack.site), ...sitesOf('subscribed', subscription.stack.site)],
        }),
      });
    });
  },
});

/** Adds to `unremoved` the subscriptions that stayed because the call to remove their subscriber failed. */
export function collectUnremoved(trace: TraceIndex, unremoved: Set<SubscriptionRecord>): Work {
  const subscribersLeft = new Map<Channel, Set<string>>();
  return [
    forEachMistake(trace, (failure, { subscription }) => {
      const channel = trace.channelOf(failure);
      subscribersLeft.set(
        channel,
        (subscribersLeft.get(channel) ?? new Set<string>()).add(subscriberKey(subscription)),
      );
    }),
    forEach(subscribersLeft, ([{ subscriptions }, left]) =>
      forEach(subscriptions, (subscription) => {
        if (left.has(subscriberKey(subscription))) unremoved.add(subscription);
      }),
    ),
  ];
}

function forEachMistake(
  trace: TraceIndex,
  visit: (failure: FailedUnsubscribeRecord, lookAlike: LookAlike) => void,
): Work {
  const histories = new Map<Channel, History>();
  return [
    forEach(trace.failedUnsubscribes, (failure) => {
      const channel = trace.channelOf(failure);
      if (!failure.lookAlike || histories.has(channel)) return;
      const history: History = { handlers: new Set(), functions: new Set(), removals: new Set() };
      histories.set(channel, history);
      return forEach(channel.subscriptions, (subscription) => addToHistory(history, subscription));
    }),
    forEach(trace.failedUnsubscribes, (failure) => {
      const { lookAlike, stack, time } = failure;
      // Before the horizon, the subscriptions that would excuse it may have been forgotten.
      if (!lookAlike || microseconds(time) < trace.horizon) return;
      if (stack.site?.library || stack.site?.resolving) return;
      const lastCall = trace.lastReached.get(lookAlike.subscription);
      const wasCalledAfter = lastCall !== undefined && microseconds(lastCall.time) > microseconds(time);
      const history = histories.get(trace.channelOf(failure))!;
      if (isMistake(failure, lookAlike, history, wasCalledAfter)) visit(failure, lookAlike);
    }),
  ];
}

function isMistake(
  { handler, stack }: FailedUnsubscribeRecord,
  { subscription: stayed, likeness }: LookAlike,
  { handlers, functions, removals }: History,
  wasCalledAfter: boolean,
): boolean {
  // Another call removed it in time.
  if (stayed.ending && !wasCalledAfter) return false;
  // Only an option such as `capture` differs.
  if (handler === stayed.handler) return true;
  // It was given a real subscriber, before that subscribed or after it ended.
  if (handler === undefined || handlers.has(handler)) return false;
  if (likeness !== 'function' && functions.has(functionOf(handler))) return false;
  // The look-alike is another instance's: its owner removed it, or this line works for those that did subscribe.
  return stayed.ending?.by !== 'listener' && !removals.has(removalKey(stack, stayed));
}

function addToHistory({ handlers, functions, removals }: History, subscription: SubscriptionRecord): void {
  const { handler, ending } = subscription;
  handlers.add(handler);
  functions.add(functionOf(handler));
  if (ending?.by === 'listener') removals.add(removalKey(ending.stack, subscription));
}

function explain(
  { stack, event, handler }: FailedUnsubscribeRecord,
  { subscription, likeness }: LookAlike,
): { message: string; remedy: string } {
  const message = (given: string): string =>
    `${stack.site?.name ?? 'A call'} removed nothing from ${eventName(event)}, because it passed ${given}, so ${subscription.name} stayed subscribed.`;
  if (likeness !== 'function') {
    return {
      message: message('a function that only looks like the one subscribed'),
      remedy:
        'Keep the function that was subscribed and pass that one: each bind and each arrow makes a new one.',
    };
  }
  return {
    message: message(
      `the right function with ${handler === subscription.handler ? 'other options' : 'another context or other options'}`,
    ),
    remedy: 'Unsubscribe with the same context and the same capture flag that it was subscribed with.',
  };
}
