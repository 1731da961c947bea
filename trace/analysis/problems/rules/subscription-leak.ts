import type { SubscriptionRecord } from '../../../store/records.ts';
import { subscriberKey } from '../channels.ts';
import { sitesOf } from '../problem.ts';
import { defineRule, type Reporter } from '../rule.ts';
import type { TraceIndex } from '../trace-index.ts';
import { forEach } from '../work.ts';
import { collectUnremoved } from './failed-unsubscribe.ts';
import { calledAgain } from './leaks/called-again.ts';
import { type Copies, forEachGroup, isLive, type Leak } from './leaks/copies.ts';
import { hotUpdate, placeOf } from './leaks/hot-update.ts';
import { Occasions } from './leaks/occasions.ts';
import { appCallOf, appPile, libraryPile } from './leaks/pile.ts';
import { repeatedHandler } from './leaks/repeated-handler.ts';
import { handlerOf, sameHandler } from './leaks/same-handler.ts';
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
export const subscriptionLeak = defineRule({
  kind: 'subscription-leak',
  title: 'A subscriber is subscribed again and never removed',
  severity: 'warning',
  remedy: 'Subscribe once, or unsubscribe in the clean-up of the code that subscribes.',
  check(trace, { report }) {
    const occasions = new Occasions();
    /** These are no leak of their own, since `failed-unsubscribe` names the faulty line. */
    const unremoved = new Set<SubscriptionRecord>();
    const reported = new Set<SubscriptionRecord>();
    const take = (leak: Leak | undefined): void => {
      if (!leak || leak.copies.some((each) => reported.has(each) || unremoved.has(each))) return;
      for (const each of leak.copies) reported.add(each);
      reportLeak(leak, trace, report);
    };
    // A line that has released one knows how to, and a filter shows that each has an item of its own.
    const isSuspect = (copies: Copies): boolean =>
      copies.every((each) => isLive(each) && !reported.has(each) && !trace.selective.has(each));

    return [
      collectUnremoved(trace, unremoved),
      occasions.build(trace),
      forEach(trace.channels, ({ subscriptions }) => {
        if (subscriptions.length < 2) return;
        return [
          forEachGroup(subscriptions, handlerOf, (copies) => take(sameHandler(copies, trace))),
          forEachGroup(subscriptions, placeOf, (group) => take(hotUpdate(group))),
          forEachGroup(subscriptions, lineKey, (copies) => {
            if (!isSuspect(copies)) return;
            take(
              repeatedHandler(copies, trace, occasions) ??
                calledAgain(copies, trace) ??
                sameOwner(copies, trace),
            );
          }),
          forEachGroup(subscriptions, callerKey, (copies) => {
            if (isSuspect(copies)) take(appPile(copies, trace, occasions));
          }),
          forEachGroup(subscriptions, libraryKey, (copies) => {
            if (isSuspect(copies)) take(libraryPile(copies, trace, occasions));
          }),
        ];
      }),
    ];
  },
});

function reportLeak(
  { copies, predicate, remedy, callers = [] }: Leak,
  trace: TraceIndex,
  report: Reporter['report'],
): void {
  const subscription = copies.at(-1)!;
  const lines = copies.slice(-MAX_SITES).map(({ stack }) => stack.site);
  const isLibrarys = subscription.stack.site?.library === true;
  // A library's listeners for several events, all left by one call, are one fault.
  const key = isLibrarys
    ? `call ${appCallOf(subscription)?.id}`
    : `${subscription.event.id} ${subscriberKey(subscription)}`;
  report(key, {
    publish: trace.reached.get(subscription),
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
