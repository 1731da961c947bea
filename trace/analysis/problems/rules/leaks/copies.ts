import type { SiteRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { formatCount } from '../../../../text/format.ts';
import { eventName } from '../../../../text/labels.ts';
import { type Channels, microseconds } from '../../channels.ts';

/** Subscriptions closer together than this, with no publish between, are one occasion: the rows of a list. */
const OCCASION_GAP_MS = 50;

/** Two or more live subscriptions to one event of one bus that may stand for one another, by time. */
export type Copies = readonly SubscriptionRecord[];

export interface Leak {
  readonly copies: Copies;
  /** The sentence, without the subscriber's name that begins it. */
  readonly predicate: string;
  readonly remedy?: string;
  /** Lines to link beside those that subscribed. */
  readonly callers?: readonly (SiteRecord | null | undefined)[];
}

export const isLive = ({ unsubscribedAt }: SubscriptionRecord): boolean => unsubscribedAt === undefined;

/** As `is subscribed to saved twice`. */
export function subscribedTimes(copies: Copies): string {
  const times = copies.length === 2 ? 'twice' : `${formatCount(copies.length)} times`;
  return `is subscribed to ${eventName(copies[0]!.event)} ${times}`;
}

/** The groups of two or more that share a key. Those with no key are left out. */
export function* groupsBy<Key>(
  subscriptions: readonly SubscriptionRecord[],
  keyOf: (subscription: SubscriptionRecord) => Key | undefined,
): Generator<void, SubscriptionRecord[][]> {
  const groups = new Map<Key, SubscriptionRecord[]>();
  for (const subscription of subscriptions) {
    yield;
    const key = keyOf(subscription);
    if (key !== undefined) append(groups, key, subscription);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function* countOccasions(
  copies: Copies,
  { reached, thinnedCalls, horizon }: Channels,
): Generator<void, number> {
  let occasions = 0;
  let previous: SubscriptionRecord | undefined;
  for (const subscription of copies) {
    yield;
    const time = microseconds(subscription.subscribedAt);
    // Deliveries tell that a publish came between, which times within one tick of the clock cannot.
    const apart =
      !previous ||
      reached.get(previous) !== reached.get(subscription) ||
      thinnedCalls.get(previous) !== thinnedCalls.get(subscription) ||
      time - microseconds(previous.subscribedAt) >= OCCASION_GAP_MS * 1000;
    if (apart && time >= horizon) occasions++;
    previous = subscription;
  }
  return occasions;
}
