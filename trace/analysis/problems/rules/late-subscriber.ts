import type { PublishRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatCount, formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { resolutionOf } from '../../publish-times.ts';
import {
  type Channel,
  chosenByApp,
  madeByApp,
  microseconds,
  publishedByApp,
  subscriberKey,
} from '../channels.ts';
import { bothSides } from '../problem.ts';
import { defineRule } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach } from '../work.ts';

const JUST_AFTER_MS = 1000;
/** A server's framework attaches handlers only once every module has started, connections and all. */
const SERVER_START_MS = 30_000;
/** More publishes than these are a stream, which subscribers join when they like. */
const MAX_MISSED = 20;

const between = (from: number, to: number): number => (microseconds(to) - microseconds(from)) / 1000;

const isHeard = ({ deliveries }: PublishRecord): boolean =>
  deliveries.some(({ subscription }) => !subscription.wildcard);

export const lateSubscriber = defineRule({
  kind: 'late-subscriber',
  title: 'A subscriber came just after the publish',
  severity: 'warning',
  remedy: 'Subscribe before the publish, or keep the last value for those who come late.',
  check(trace, { report, explain }) {
    if (!trace.complete) return;
    return forEach(trace.channels, (channel) => {
      const publish = channel.publishes[0];
      if (!publish || !publishedByApp(publish) || trace.scattered.has(channel.event)) return;
      const isOnly = channel.publishes.length === 1 && channel.thinned.length === 0;
      const seen = new Set<string>();
      return forEach(channel.subscriptions, (subscription) => {
        // What subscribes again, or once for each row, is waiting for the next publish.
        const key = subscriberKey(subscription);
        if (seen.has(key)) return;
        seen.add(key);
        const missed = missedBy(subscription, channel, trace);
        const delay = between(publish.time, subscription.subscribedAt);
        if (missed.length === 0 || !cameTooLate(subscription, missed, channel)) return;
        explain(channel);
        report(`${channel.event.id} ${key}`, {
          publish,
          subscription,
          // Joining an event that works, and goes on, is often meant.
          severity: isOnly || !isHeard(publish) ? 'warning' : 'info',
          describe: () => ({
            message: `${subscription.name} subscribed to ${eventName(publish.event)} ${formatDuration(delay, resolutionOf(publish))} after its ${isOnly ? 'only' : 'first'} publish in this trace, and missed ${missed.length > 1 ? `${formatCount(missed.length)} publishes` : 'it'}.`,
            sites: bothSides(publish, subscription),
          }),
        });
      });
    });
  },
});

/** The channel's first publishes, as far as they came before the subscription. None if they are many, or replayed. */
function missedBy(
  subscription: SubscriptionRecord,
  { event, publishes, thinned }: Channel,
  { reached, countedSince }: TraceIndex,
): PublishRecord[] {
  const { subscribedAt } = subscription;
  const unkeptSince = Math.min(thinned[0]?.run.start ?? Infinity, countedSince.get(event) ?? Infinity);
  if (between(unkeptSince, subscribedAt) >= 0) return [];
  const received = reached.get(subscription);
  if (received && between(received.time, subscribedAt) > 0) return [];
  const missed: PublishRecord[] = [];
  for (const publish of publishes) {
    if (between(publish.time, subscribedAt) < 0) break;
    // Within one tick of the clock, only a value that was kept for later shows that the delivery is a replay.
    if (publish === received) return publish.untraced === undefined ? missed : [];
    if (missed.length === MAX_MISSED) return [];
    missed.push(publish);
  }
  return missed;
}

function cameTooLate(subscription: SubscriptionRecord, missed: PublishRecord[], channel: Channel): boolean {
  const { adopted, wildcard, subscribedAt, bus } = subscription;
  if (adopted || wildcard) return false;
  const first = missed[0]!;
  const delay = between(first.time, subscribedAt);
  const byFramework = !madeByApp(subscription) || subscription.stack.site?.code !== undefined;
  if (delay > (byFramework && bus.context.kind === 'node' ? SERVER_START_MS : JUST_AFTER_MS)) return false;
  // What subscribes during a publish is waiting for the next one.
  if (first.deliveries.length > 0 && delay <= (first.duration ?? 0)) return false;
  if (missed.some(isHeard))
    return missed.length === 1 && channel.thinned.length === 0 && chosenByApp(subscription);
  return !keepsItsPace(missed, channel.publishes.at(missed.length));
}

/** Whether the publishes are those of a timer, which goes on as before. */
function keepsItsPace(missed: PublishRecord[], next: PublishRecord | undefined): boolean {
  if (missed.length < 2 || !next) return false;
  const last = missed.at(-1)!;
  const gap = between(missed[0]!.time, last.time) / (missed.length - 1);
  return gap >= 1 && next.stack.site === last.stack.site && between(last.time, next.time) <= 3 * gap;
}
