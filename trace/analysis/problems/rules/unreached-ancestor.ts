import type { Lack } from '../../../format.ts';
import type { PublishRecord, SubscriptionRecord } from '../../../store/records.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { type Channels, chosenByApp, subscriberKey, wasCalled } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const WORDING: Record<Lack, { readonly fault: string; readonly options: string }> = {
  bubbles: { fault: 'does not bubble', options: 'bubbles: true' },
  composed: { fault: 'is not composed', options: 'composed: true' },
  both: { fault: 'does not bubble and is not composed', options: 'bubbles: true, composed: true' },
};

/** A DOM event that is awaited on an ancestor, and lacks what it takes to get there. */
export function* unreachedAncestor({ channels, findings, explained }: Scan): Generator<void> {
  for (const publish of channels.publishes) {
    yield;
    if (!publish.unreached || publishOwner(publish) !== 'app') continue;
    for (const { subscription, lacks } of publish.unreached) {
      if (!chosenByApp(subscription) || waitsForAnother(channels, subscription, publish)) continue;
      explained.add(channels.of(publish));
      const key = `unreached ${publish.event.name} ${publish.stack.site?.id} ${subscriberKey(subscription)}`;
      findings.add('no-subscriber', key, {
        publish,
        subscription,
        severity: 'warning',
        describe: () => ({
          message: `${eventName(publish.event)} ${WORDING[lacks].fault}, so it did not reach ${subscription.name}, which waits for it on an ancestor.`,
          remedy: `Create the event with { ${WORDING[lacks].options} }, or listen on the element that dispatches it.`,
          sites: [
            ...sitesOf('published', publish.stack.site),
            ...sitesOf('subscribed', subscription.stack.site),
          ],
        }),
      });
    }
  }
}

/** Nested widgets use the same names, and a component may handle an inner event and dispatch its own. */
function waitsForAnother(
  channels: Channels,
  subscription: SubscriptionRecord,
  publish: PublishRecord,
): boolean {
  if (channels.of(subscription).publishes.length > 0) return true;
  if (publish.deliveries.length === 0) return false;
  const key = subscriberKey(subscription);
  return (
    wasCalled(channels, subscription) ||
    publish.deliveries.some((each) => subscriberKey(each.subscription) === key)
  );
}
