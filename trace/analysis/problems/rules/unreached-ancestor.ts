import type { Lack } from '../../../format.ts';
import { eventName } from '../../../text/labels.ts';
import { publishOwner } from '../../app-traffic/ownership.ts';
import { chosenByApp, subscriberKey, wasCalled } from '../channels.ts';
import { condensing } from '../condense.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

const WORDING: Record<Lack, { readonly fault: string; readonly options: string }> = {
  bubbles: { fault: 'does not bubble', options: 'bubbles: true' },
  composed: { fault: 'is not composed', options: 'composed: true' },
  both: { fault: 'does not bubble and is not composed', options: 'bubbles: true, composed: true' },
};

const missesIn = condensing((block) =>
  block
    .filter((publish) => publish.unreached && publishOwner(publish) === 'app')
    .flatMap((publish) =>
      publish.unreached!.map(({ subscription, lacks }) => {
        const { bus, event, stack, deliveries } = publish;
        const key = subscriberKey(subscription);
        const isHeard = deliveries.length > 0;
        const reachedItsLike = deliveries.some((each) => subscriberKey(each.subscription) === key);
        const likeness = [bus.id, event.id, stack.site?.id, subscription.id, isHeard, reachedItsLike].join();
        return { publish, subscription, lacks, isHeard, reachedItsLike, likeness };
      }),
    ),
);

/** A DOM event that is awaited on an ancestor, and lacks what it takes to get there. */
export function* unreachedAncestor({ channels, findings, explained }: Scan): Generator<void> {
  for (const block of channels.blocks) {
    yield;
    for (const miss of missesIn(block, findings)) {
      const { publish, subscription, lacks, isHeard, reachedItsLike } = miss;
      // Nested widgets use the same names, and a component may handle an inner event and dispatch its own.
      const waitsForAnother =
        channels.of(subscription).publishes.length > 0 ||
        reachedItsLike ||
        (isHeard && wasCalled(channels, subscription));
      if (!chosenByApp(subscription) || waitsForAnother) continue;
      explained.add(channels.of(publish));
      const key = `unreached ${publish.event.name} ${publish.stack.site?.id} ${subscriberKey(subscription)}`;
      findings.add('no-subscriber', key, {
        ...miss,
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
