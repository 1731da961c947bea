import type { SubscriptionRecord } from '../../../store/records.ts';
import { type Channel, madeByApp, microseconds, ownRuns } from '../channels.ts';
import { familyOf, likenessOf, wordsOf } from '../name-likeness.ts';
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
  const published = new Set<Channel['event']>();
  for (const { event, publishes, thinned, subscriptions } of channels.all) {
    yield;
    if (publishes.length + thinned.length === 0) continue;
    published.add(event);
    if (subscriptions.length > 0) working.add(event);
  }

  const families = new Map<string, Awaited[]>();
  for (const channel of channels.all) {
    yield;
    if (published.has(channel.event)) continue;
    const subscription = channel.subscriptions.findLast(
      (each) =>
        !each.wildcard && !channels.reached.has(each) && !channels.thinnedCalls.has(each) && madeByApp(each),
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
    const last = channel.publishes.at(-1);
    if (!last || channel.uncertain || working.has(channel.event)) continue;
    const words = wordsOf(channel.event.name);
    // `save` and `saved` may both be real: a library has many events, and a gap may hide the other's publish.
    const formCounts = channels.complete && madeByApp(last);
    const since = microseconds(channel.publishes[0]!.time);
    const awaited = families.get(keyOf(channel, words))?.find((each) => {
      if (microseconds(each.subscription.unsubscribedAt ?? Infinity) < since) return false;
      const likeness = likenessOf(words, each.words);
      return likeness === 'spelling' || (likeness === 'form' && formCounts);
    });
    if (!awaited) continue;
    explained.add(channel);
    const { subscription } = awaited;
    const occurrences = [
      ...channel.publishes.map((publish) => ({ publish })),
      ...ownRuns(channel).map((run) => ({ publish: last, run, count: run.count })),
    ];
    for (const occurrence of occurrences) {
      const { publish } = occurrence;
      yield findings.add('name-mismatch', `${channel.event.id} ${subscription.event.id}`, {
        ...occurrence,
        subscription,
        describe: () => ({
          message: `"${channel.event.name}" is published, but ${subscription.name} waits for "${subscription.event.name}", which has no publish in this trace.`,
          sites: [
            ...sitesOf('published', publish.stack.site),
            ...sitesOf('subscribed', subscription.stack.site),
          ],
        }),
      });
    }
  }
}
