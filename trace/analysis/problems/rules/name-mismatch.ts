import type { SubscriptionRecord } from '../../../store/records.ts';
import { subscriptionOwner } from '../../app-traffic/ownership.ts';
import { type Channel, chosenByApp, madeByApp, microseconds, ownRuns, wasCalled } from '../channels.ts';
import { eachOf } from '../condense.ts';
import { familyOf, isNounOf, likenessOf, wordsOf } from '../name-likeness.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';

/** Bounds the comparisons where an app makes up names as it goes. */
const MAX_FAMILY_SIZE = 100;

interface Awaited {
  readonly words: string[];
  readonly subscription: SubscriptionRecord;
}

/** Each event class is a bus of its own, so their names are compared across a context. */
const keyOf = ({ bus }: Channel, words: string[]): string =>
  `${bus.type.kind === 'event' ? `context ${bus.context.id}` : bus.id} ${familyOf(words)}`;

export function* nameMismatch({ channels, findings, explained }: Scan): Generator<void> {
  const working = new Set<Channel['event']>();
  const usedByApp = new Set<Channel['event']>();
  const published = new Set<Channel['event']>();
  for (const { event, publishes, thinned, subscriptions } of channels.all) {
    yield;
    if (publishes.length + thinned.length === 0) continue;
    published.add(event);
    if (subscriptions.length > 0) working.add(event);
    if (subscriptions.some((each) => subscriptionOwner(each) === 'app')) usedByApp.add(event);
  }

  const families = new Map<string, Awaited[]>();
  for (const channel of channels.all) {
    yield;
    if (published.has(channel.event)) continue;
    const subscription = channel.subscriptions.findLast(
      (each) => !each.wildcard && !wasCalled(channels, each) && chosenByApp(each),
    );
    if (!subscription) continue;
    const words = wordsOf(channel.event.name);
    const family = families.get(keyOf(channel, words)) ?? [];
    if (family.length < MAX_FAMILY_SIZE) family.push({ words, subscription });
    families.set(keyOf(channel, words), family);
  }
  if (families.size === 0) return;

  for (const channel of channels.all) {
    yield;
    const last = channel.publishes.last;
    if (!last) continue;
    const isLibrarys = !madeByApp(last);
    // That a library listens to its own event does not show that the app knows the name.
    const mayWork = channel.uncertain || (isLibrarys ? usedByApp : working).has(channel.event);
    const words = wordsOf(channel.event.name);
    const since = microseconds(channel.publishes.first!.time);
    const awaited = families.get(keyOf(channel, words))?.find((each) => {
      if (microseconds(each.subscription.unsubscribedAt ?? Infinity) < since) return false;
      // Beside a name that works, only one that differs in case or separators alone is surely a slip.
      if (mayWork) return words.length > 0 && words.join('') === each.words.join('');
      const likeness = isLibrarys && isNounOf(words, each.words) ? 'form' : likenessOf(words, each.words);
      // `save` and `saved` may both be real, and a gap may hide the other's publish.
      return likeness === 'spelling' || (likeness === 'form' && channels.complete);
    });
    if (!awaited) continue;
    explained.add(channel);
    const { subscription } = awaited;
    const thinned = ownRuns(channel).map((run) => ({ publish: last, run, count: run.count }));
    for (const occurrence of eachOf(channel.publishes, subscription, thinned, findings)) {
      const { publish } = occurrence;
      yield findings.add('name-mismatch', `${channel.event.id} ${subscription.event.id}`, {
        ...occurrence,
        subscription,
        describe: () => ({
          message: `"${channel.event.name}" is published${isLibrarys ? ' by a library' : ''}, but ${subscription.name} waits for "${subscription.event.name}", which has no publish in this trace.`,
          remedy: isLibrarys ? `Subscribe to "${channel.event.name}", as the library names it.` : undefined,
          sites: [
            ...sitesOf('published', publish.stack.site),
            ...sitesOf('subscribed', subscription.stack.site),
          ],
        }),
      });
    }
  }
}
