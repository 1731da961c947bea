import { functionOf } from '../../../handler-number.ts';
import type { FailedUnsubscribeRecord, SubscriptionRecord } from '../../../store/records.ts';
import { eventName } from '../../../text/labels.ts';
import { type Channel, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

type LookAlike = NonNullable<FailedUnsubscribeRecord['lookAlike']>;

/** What the subscriptions of one channel show of the code that unsubscribes there. */
interface History {
  readonly handlers: Set<number>;
  readonly functions: Set<number>;
  /** The `removalKey` of each call that did remove its listener. */
  readonly removals: Set<string>;
  /** The subscribers that a call failed to remove. */
  readonly left: Set<string>;
}

const removalKey = ({ site }: FailedUnsubscribeRecord['stack'], subscription: SubscriptionRecord): string =>
  `${site?.id} ${subscriberKey(subscription)}`;

export function* failedUnsubscribe(scan: Scan): Generator<void> {
  const { channels, findings, failures, unremoved } = scan;
  if (!failures.some(({ lookAlike }) => lookAlike)) return;
  const histories = new Map<Channel, History>();
  for (const failure of failures) {
    yield;
    const { lookAlike, stack, time, event } = failure;
    // Before the horizon, the subscriptions that would excuse it may have been forgotten.
    if (!lookAlike || microseconds(time) < channels.horizon) continue;
    if (stack.site?.library || stack.site?.resolving) continue;
    const { subscription } = lookAlike;
    const channel = channels.of(failure);
    const history = histories.get(channel) ?? (yield* historyOf(channel));
    histories.set(channel, history);
    const lastCall = channels.lastReached.get(subscription);
    const wasCalledAfter = lastCall !== undefined && microseconds(lastCall.time) > microseconds(time);
    if (!isMistake(failure, lookAlike, history, wasCalledAfter)) continue;
    history.left.add(subscriberKey(subscription));
    findings.add('failed-unsubscribe', `${event.id} ${removalKey(stack, subscription)}`, {
      publish: channels.reached.get(subscription),
      subscription,
      describe: () => ({
        ...explain(failure, lookAlike),
        sites: [...sitesOf('unsubscribed', stack.site), ...sitesOf('subscribed', subscription.stack.site)],
      }),
    });
  }
  for (const [{ subscriptions }, { left }] of histories) {
    for (const subscription of subscriptions) {
      yield;
      if (left.has(subscriberKey(subscription))) unremoved.add(subscription);
    }
  }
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

function* historyOf({ subscriptions }: Channel): Generator<void, History> {
  const history: History = {
    handlers: new Set(),
    functions: new Set(),
    removals: new Set(),
    left: new Set(),
  };
  for (const subscription of subscriptions) {
    yield;
    const { handler, ending } = subscription;
    history.handlers.add(handler);
    history.functions.add(functionOf(handler));
    if (ending?.by === 'listener') history.removals.add(removalKey(ending.stack, subscription));
  }
  return history;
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
