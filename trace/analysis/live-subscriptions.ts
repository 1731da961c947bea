import type { EventRecord, SubscriptionRecord, TraceSource } from '../store/records.ts';
import { subscriberKey } from './statistics/statistics.ts';

export interface LiveEvent {
  readonly event: EventRecord;
  readonly count: number;
  /** One for each name and site: the app's before a library's, and then the most subscriptions first. */
  readonly subscribers: readonly LiveSubscriber[];
}

interface LiveSubscriber {
  /** The first of `count`. */
  readonly subscription: SubscriptionRecord;
  count: number;
}

/** The app's own come first. A site with no file is that of an injected script, or of the console. */
function rank({ subscription }: LiveSubscriber): number {
  const { site } = subscription.stack;
  const isApps = site !== null && site.file !== '' && !site.library;
  return isApps ? 0 : 1;
}

/** The subscriptions that have not ended, by the event that they name. The app's events come first. */
export function liveSubscriptionsOf(
  source: TraceSource,
  counts?: (subscription: SubscriptionRecord) => boolean,
): LiveEvent[] {
  const events = new Map<EventRecord, Map<string, LiveSubscriber>>();
  for (const subscription of source.subscriptions) {
    if (subscription.unsubscribedAt !== undefined || counts?.(subscription) === false) continue;
    const { event } = subscription;
    const subscribers = events.get(event) ?? new Map<string, LiveSubscriber>();
    events.set(event, subscribers);
    const key = subscriberKey(event, subscription);
    const subscriber = subscribers.get(key) ?? { subscription, count: 0 };
    subscribers.set(key, subscriber);
    subscriber.count++;
  }
  return [...events]
    .map(([event, byKey]) => {
      const subscribers = [...byKey.values()].sort((a, b) => rank(a) - rank(b) || b.count - a.count);
      return { event, count: subscribers.reduce((sum, { count }) => sum + count, 0), subscribers };
    })
    .sort((a, b) => rank(a.subscribers[0]!) - rank(b.subscribers[0]!) || b.count - a.count);
}
