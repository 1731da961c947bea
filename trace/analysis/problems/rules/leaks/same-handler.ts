import type { SubscriptionRecord } from '../../../../store/records.ts';
import { type Channels, madeByApp } from '../../channels.ts';
import { groupsBy, isLive, type Leak, subscribedTimes } from './copies.ts';

/** One function with one `this`, subscribed more than once from any lines. */
export function* sameHandler(
  subscriptions: readonly SubscriptionRecord[],
  { selective }: Channels,
): Generator<void, Leak[]> {
  const groups = yield* groupsBy(subscriptions, (each) =>
    each.handler !== 0 && isLive(each) && madeByApp(each) ? each.handler : undefined,
  );
  return groups
    .filter((copies) => !copies.some((each) => selective.has(each)))
    .map((copies) => ({ copies, predicate: `${subscribedTimes(copies)} on one bus.` }));
}
