import { formatCount, formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { FRAME_MS, measured, resolutionOf } from '../../publish-times.ts';
import { subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

export function* slowSubscriber({ channels, findings }: Scan): Generator<void> {
  for (const publish of channels.publishes) {
    yield;
    for (const delivery of publish.deliveries) {
      const { selfTime, subscription } = delivery;
      // A coarse clock can tick once during a call of any length.
      if (selfTime <= FRAME_MS || selfTime < 1.5 * resolutionOf(publish) || !measured(delivery)) continue;
      findings.add('slow-subscriber', `${subscription.event.id} ${subscriberKey(subscription)}`, {
        publish,
        subscription,
        weight: selfTime,
        describe(count) {
          const time = `${formatDuration(selfTime, resolutionOf(publish))} on ${eventName(publish.event)}`;
          return {
            message:
              count > 1
                ? `${subscription.name} took longer than a frame ${formatCount(count)} times, at worst ${time}.`
                : `${subscription.name} took ${time}, longer than a frame.`,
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
