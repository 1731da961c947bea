import type { DeliveryRecord, SubscriptionRecord } from '../../../store/records.ts';
import { formatDuration } from '../../../text/format.ts';
import { eventName } from '../../../text/labels.ts';
import { resolutionOf } from '../../publish-times.ts';
import { microseconds, subscriberKey } from '../channels.ts';
import type { Description } from '../findings.ts';
import { sitesOf } from '../problem.ts';
import { defineRule } from '../rule.ts';
import { areSideBySide } from '../side-by-side.ts';
import { forEachDelivery } from '../work.ts';

/** A call is compared with only so many of those under way, the latest. */
const MAX_COMPARED = 8;

const startOf = ({ publish, wait }: DeliveryRecord): number =>
  microseconds(publish.time) + microseconds(wait);
const endOf = (call: DeliveryRecord): number => startOf(call) + microseconds(call.settledAfter!);

/** A call that was rejected, as an aborted one is, has no result to leave behind. */
const leavesResult = ({ subscription, settledAfter, outcome }: DeliveryRecord): boolean =>
  settledAfter !== undefined && outcome === 'ok' && !subscription.stack.site?.library;

export const race = defineRule({
  kind: 'race',
  title: 'Asynchronous calls of a subscriber ended out of order',
  severity: 'info',
  remedy: 'Cancel the earlier run, or ignore its result once a later one has begun.',
  check(trace, { report }) {
    const latestCalls = new Map<SubscriptionRecord, DeliveryRecord[]>();
    return forEachDelivery(trace.publishes, (later) => {
      if (!leavesResult(later)) return;
      const { publish, subscription } = later;
      const calls = latestCalls.get(subscription) ?? [];
      const underWay = calls.filter((call) => endOf(call) > startOf(later)).slice(-MAX_COMPARED);
      latestCalls.set(subscription, [...underWay, later]);
      const tick = microseconds(resolutionOf(publish));
      const earlier = underWay.findLast(
        (call) =>
          endOf(call) > endOf(later) + tick && !areSideBySide(call.publish, calls.at(-1)!.publish, publish),
      );
      if (!earlier) return;
      report(`${subscription.event.id} ${subscriberKey(subscription)}`, {
        publish: earlier.publish,
        subscription,
        describe: () => describe(earlier, later),
      });
    });
  },
});

function describe(earlier: DeliveryRecord, later: DeliveryRecord): Description {
  const { publish, subscription } = later;
  const lag = formatDuration((endOf(earlier) - endOf(later)) / 1000, resolutionOf(publish));
  return {
    message: `Two runs of ${subscription.name} on ${eventName(publish.event)} overlapped, and the earlier ended ${lag} after the later, so its result may have replaced the newer one.`,
    sites: [
      ...sitesOf('subscribed', subscription.stack.site),
      ...sitesOf('published', earlier.publish.stack.site, publish.stack.site),
    ],
  };
}
