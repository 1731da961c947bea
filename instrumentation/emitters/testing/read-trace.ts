import { recorded } from '../../testing/recorded.ts';

/** One line for each publish, as in `saved: show ok, store threw`. */
export function deliveriesByPublish(): string[] {
  const { publishes, subscriptions } = recorded();
  const names = new Map(subscriptions.map(({ id, name }) => [id, name]));
  return publishes.map(
    ({ event, deliveries }) =>
      `${event}: ${deliveries.map((each) => `${names.get(each.subscription)} ${each.outcome}`).join(', ')}`,
  );
}

/** The live subscribers of the bus that was subscribed to last. Earlier tests' buses may not be collected yet. */
export function liveNames(): string[] {
  const subscriptions = recorded().subscriptions.toSorted((a, b) => a.subscribedAt - b.subscribedAt);
  const { bus } = subscriptions.at(-1)!;
  return subscriptions
    .filter((each) => each.bus === bus && each.unsubscribedAt === undefined)
    .map(({ name }) => name);
}
