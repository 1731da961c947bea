import type { PublishRecord, SubscriptionRecord, ThinnedRunRecord } from '../../../store/records.ts';
import { subscriptionOwner } from '../../app-traffic/ownership.ts';
import { type Channel, madeByApp, microseconds, ownRuns } from '../channels.ts';
import { familyOf, isNounOf, likenessOf, wordsOf } from '../name-likeness.ts';
import { bothSides } from '../problem.ts';
import { defineRule } from '../rule.ts';
import { forEach, type Work } from '../work.ts';

/** Bounds the comparisons where an app makes up names as it goes. */
const MAX_FAMILY_SIZE = 100;

interface Awaited {
  readonly words: string[];
  readonly subscription: SubscriptionRecord;
}

/** Each event class is a bus of its own, so their names are compared across a context. */
const keyOf = ({ bus }: Channel, words: string[]): string =>
  `${bus.type.kind === 'event' ? `context ${bus.context.id}` : bus.id} ${familyOf(words)}`;

export const nameMismatch = defineRule({
  kind: 'name-mismatch',
  title: 'An event is published and awaited under slightly different names',
  severity: 'warning',
  remedy: 'Use one name on both sides, best from a shared constant.',
  check(trace, { report, explain }) {
    const working = new Set<Channel['event']>();
    const usedByApp = new Set<Channel['event']>();
    const published = new Set<Channel['event']>();
    const families = new Map<string, Awaited[]>();

    const notePublished = ({ event, publishes, thinned, subscriptions }: Channel): void => {
      if (publishes.length + thinned.length === 0) return;
      published.add(event);
      if (subscriptions.length > 0) working.add(event);
      if (subscriptions.some((each) => subscriptionOwner(each) === 'app')) usedByApp.add(event);
    };

    const noteAwaited = (channel: Channel): void => {
      if (published.has(channel.event) || trace.countedSince.has(channel.event)) return;
      const subscription = trace.waitingOn(channel);
      if (!subscription) return;
      const words = wordsOf(channel.event.name);
      const family = families.get(keyOf(channel, words)) ?? [];
      if (family.length < MAX_FAMILY_SIZE) family.push({ words, subscription });
      families.set(keyOf(channel, words), family);
    };

    const reportIfAwaited = (channel: Channel): Work => {
      const last = channel.publishes.at(-1);
      if (!last || families.size === 0) return;
      const isLibrarys = !madeByApp(last);
      // That a library listens to its own event does not show that the app knows the name.
      const mayWork = channel.uncertain || (isLibrarys ? usedByApp : working).has(channel.event);
      const words = wordsOf(channel.event.name);
      const since = microseconds(channel.publishes[0]!.time);
      const awaited = families.get(keyOf(channel, words))?.find((each) => {
        if (microseconds(each.subscription.unsubscribedAt ?? Infinity) < since) return false;
        // Beside a name that works, only one that differs in case or separators alone is surely a slip.
        if (mayWork) return words.length > 0 && words.join('') === each.words.join('');
        const likeness = isLibrarys && isNounOf(words, each.words) ? 'form' : likenessOf(words, each.words);
        // `save` and `saved` may both be real, and a gap may hide the other's publish.
        return likeness === 'spelling' || (likeness === 'form' && trace.complete);
      });
      if (!awaited) return;
      explain(channel);
      const { subscription } = awaited;
      const reportOne = (publish: PublishRecord, run?: ThinnedRunRecord): void =>
        report(`${channel.event.id} ${subscription.event.id}`, {
          publish,
          subscription,
          run,
          count: run?.count ?? 1,
          describe: () => ({
            message: `"${channel.event.name}" is published${isLibrarys ? ' by a library' : ''}, but ${subscription.name} waits for "${subscription.event.name}", which has no publish in this trace.`,
            remedy: isLibrarys ? `Subscribe to "${channel.event.name}", as the library names it.` : undefined,
            sites: bothSides(publish, subscription),
          }),
        });
      return [
        forEach(channel.publishes, reportOne),
        forEach(ownRuns(channel), (run) => reportOne(last, run)),
      ];
    };

    return [
      forEach(trace.channels, notePublished),
      forEach(trace.channels, noteAwaited),
      forEach(trace.channels, reportIfAwaited),
    ];
  },
});
