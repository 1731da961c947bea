import type { SubscriptionRecord } from '../../../store/records.ts';
import { subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import type { Scan } from '../rule.ts';
import { type Copies, groupsBy, isLive, type Leak } from './leaks/copies.ts';
import { hotUpdate } from './leaks/hot-update.ts';
import { Occasions } from './leaks/occasions.ts';
import { appCallOf, appPile, libraryPile } from './leaks/pile.ts';
import { ranAgain } from './leaks/ran-again.ts';
import { repeatedHandler } from './leaks/repeated-handler.ts';
import { sameHandler } from './leaks/same-handler.ts';
import { sameOwner } from './leaks/same-owner.ts';

const MAX_SITES = 3;

/** Whether the subscriber was chosen in the app's code, though a library may have passed it on. */
const isAppsLine = ({ stack: { site }, adopted }: SubscriptionRecord): boolean =>
  site !== null && !site.library && !site.resolving && !adopted;

const lineKey = (each: SubscriptionRecord) => (isAppsLine(each) ? subscriberKey(each) : undefined);

/** The caller tells apart the users of a function that subscribes on behalf of many. */
const callerKey = (each: SubscriptionRecord) =>
  isAppsLine(each) ? `${subscriberKey(each)} ${each.stack.sites[1]?.id}` : undefined;

function libraryKey(each: SubscriptionRecord): string | undefined {
  const call = each.stack.site?.library ? appCallOf(each) : undefined;
  return call && !call.resolving ? `${subscriberKey(each)} ${call.id}` : undefined;
}

/** Tries each kind of evidence, the most telling first. A subscription is reported for one only. */
export function* subscriptionLeak(scan: Scan): Generator<void> {
  const { channels, unremoved } = scan;
  const occasions = new Occasions(channels);
  const reported = new Set<SubscriptionRecord>();
  const take = (leak: Leak | undefined): void => {
    if (!leak || leak.copies.some((each) => reported.has(each) || unremoved.has(each))) return;
    for (const each of leak.copies) reported.add(each);
    report(scan, leak);
  };
  // A line that has released one knows how to, and a filter shows that each has an item of its own.
  const isSuspect = (copies: Copies): boolean =>
    copies.every((each) => isLive(each) && !reported.has(each) && !channels.selective.has(each));

  for (const { subscriptions } of channels.all) {
    yield;
    if (subscriptions.length < 2) continue;
    for (const leak of yield* sameHandler(subscriptions, channels)) yield take(leak);
    for (const leak of yield* hotUpdate(subscriptions)) yield take(leak);
    for (const copies of yield* groupsBy(subscriptions, lineKey)) {
      yield;
      if (!isSuspect(copies)) continue;
      take(
        (yield* repeatedHandler(copies, channels, occasions)) ??
          (yield* ranAgain(copies, channels)) ??
          (yield* sameOwner(copies, channels)),
      );
    }
    for (const copies of yield* groupsBy(subscriptions, callerKey))
      if (isSuspect(copies)) take(yield* appPile(copies, channels, occasions));
    for (const copies of yield* groupsBy(subscriptions, libraryKey))
      if (isSuspect(copies)) take(yield* libraryPile(copies, channels, occasions));
  }
}

function report({ findings, channels }: Scan, { copies, predicate, remedy, callers = [] }: Leak): void {
  const subscription = copies.at(-1)!;
  const lines = copies.slice(-MAX_SITES).map(({ stack }) => stack.site);
  const isLibrarys = subscription.stack.site?.library === true;
  // A library's listeners for several events, all left by one call, are one fault.
  const key = isLibrarys
    ? `call ${appCallOf(subscription)?.id}`
    : `${subscription.event.id} ${subscriberKey(subscription)}`;
  findings.add('subscription-leak', key, {
    publish: channels.reached.get(subscription),
    subscription,
    count: copies.length,
    weight: copies.length,
    describe: () => ({
      message: `${subscription.name} ${predicate}`,
      remedy,
      sites: sitesOf('subscribed', ...(isLibrarys ? [...callers, ...lines] : [...lines, ...callers])),
    }),
  });
}
