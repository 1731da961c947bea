import type { SiteRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { runToEnd } from '../../../../store/run-to-end.ts';
import { formatCount } from '../../../../text/format.ts';
import { eventName } from '../../../../text/labels.ts';
import { append } from '../../append.ts';
import { microseconds } from '../../channels.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { forEach, inSteps, type Work } from '../../work.ts';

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

type KeyOf = (subscription: SubscriptionRecord) => string | number | undefined;

/** Visits the groups of two or more that share a key. Those with no key are left out. */
export function forEachGroup(
  subscriptions: readonly SubscriptionRecord[],
  keyOf: KeyOf,
  visit: (group: Copies) => void,
): Work {
  const groups = new Map<string | number, SubscriptionRecord[]>();
  return [
    forEach(subscriptions, (subscription) => {
      const key = keyOf(subscription);
      if (key !== undefined) append(groups, key, subscription);
    }),
    forEach(groups.values(), (group) => {
      if (group.length > 1) visit(group);
    }),
  ];
}

/** The same groups at once, for splitting one group further. */
export function groupsBy(copies: Copies, keyOf: KeyOf): Copies[] {
  const groups: Copies[] = [];
  runToEnd(inSteps(forEachGroup(copies, keyOf, (group) => groups.push(group))));
  return groups;
}

export function countOccasions(copies: Copies, { reached, thinnedCalls, horizon }: TraceIndex): number {
  let occasions = 0;
  let previous: SubscriptionRecord | undefined;
  for (const subscription of copies) {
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
