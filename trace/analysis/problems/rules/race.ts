import type { DeliveryRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { resolutionOf } from '../../publish-times.ts';
import { microseconds, subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';
import { areSideBySide } from '../side-by-side.ts';

/** A run is compared with only so many of those under way, the latest. */
const MAX_COMPARED = 8;

const startOf = ({ publish, wait }: DeliveryRecord): number =>
  microseconds(publish.time) + microseconds(wait);
const endOf = (run: DeliveryRecord): number => startOf(run) + microseconds(run.settledAfter!);

export function* race({ channels, findings }: Scan): Generator<void> {
  const underWay = new Map<SubscriptionRecord, DeliveryRecord[]>();
  for (const publish of channels.publishes) {
    yield;
    for (const later of publish.deliveries) {
      const { subscription, settledAfter, outcome } = later;
      // A run that was rejected, as an aborted one is, has no result to leave behind.
      if (settledAfter === undefined || outcome !== 'ok' || subscription.stack.site?.library) continue;
      const runs = underWay.get(subscription) ?? [];
      const open = runs.filter((run) => endOf(run) > startOf(later)).slice(-MAX_COMPARED);
      underWay.set(subscription, [...open, later]);
      const tick = microseconds(resolutionOf(publish));
      const earlier = open.findLast(
        (run) =>
          endOf(run) > endOf(later) + tick && !areSideBySide(run.publish, runs.at(-1)!.publish, publish),
      );
      if (!earlier) continue;
      const lag = formatDuration((endOf(earlier) - endOf(later)) / 1000, resolutionOf(publish));
      findings.add('race', `${subscription.event.id} ${subscriberKey(subscription)}`, {
        publish: earlier.publish,
        subscription,
        describe: () => ({
          message: `Two runs of ${subscription.name} on ${eventName(publish.event)} overlapped, and the earlier ended ${lag} after the later, so its result may have replaced the newer one.`,
          sites: [
            ...sitesOf('subscribed', subscription.stack.site),
            ...sitesOf('published', earlier.publish.stack.site, publish.stack.site),
          ],
        }),
      });
    }
  }
}
