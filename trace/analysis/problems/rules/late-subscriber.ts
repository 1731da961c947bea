import { formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { resolutionOf } from '../../publish-times.ts';
import { madeByApp, microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const JUST_AFTER_MS = 1000;

export function* lateSubscriber({ channels, findings, explained }: Scan): Generator<void> {
  if (!channels.complete) return;
  for (const channel of channels.all) {
    yield;
    const [publish, another] = channel.publishes;
    if (!publish || another || !madeByApp(publish)) continue;
    if (channel.thinned.length > 0 || channels.scattered.has(channel.event)) continue;
    const served = new Set(publish.deliveries.map(({ subscription }) => subscriberKey(subscription)));
    for (const subscription of channel.subscriptions) {
      yield;
      const delay = (microseconds(subscription.subscribedAt) - microseconds(publish.time)) / 1000;
      if (delay < 0 || delay > JUST_AFTER_MS) continue;
      if (subscription.adopted || subscription.wildcard || !madeByApp(subscription)) continue;
      const key = subscriberKey(subscription);
      // What subscribes during a publish, or subscribes again after it, is waiting for the next one.
      if (served.has(key) || (channel.heard && delay <= (publish.duration ?? 0))) continue;
      explained.add(channel);
      findings.add('late-subscriber', `${channel.event.id} ${key}`, {
        publish,
        subscription,
        describe: () => ({
          message: `${subscription.name} subscribed to ${eventName(publish.event)} ${formatDuration(delay, resolutionOf(publish))} after its only publish in this trace, and missed it.`,
          sites: [
            ...sitesOf('published', publish.stack.site),
            ...sitesOf('subscribed', subscription.stack.site),
          ],
        }),
      });
    }
  }
}
