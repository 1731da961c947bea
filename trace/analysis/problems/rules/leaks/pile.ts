/** With no other evidence, only their number tells. */
import type { SiteRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { formatCount } from '../../../../text/format.ts';
import { eventName, siteName } from '../../../../text/labels.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { type Copies, countOccasions, type Leak, subscribedTimes } from './copies.ts';
import type { Occasions } from './occasions.ts';
import { isPerConnection } from './repeated-handler.ts';
import { isConstructor, isForNewRow, ownFrames } from './telling-names.ts';

const MIN_LIVE = 10;
const MIN_OCCASIONS = 5;
const MIN_LIBRARY_OCCASIONS = 3;

function servesEach(copies: Copies, occasions: Occasions): boolean {
  const last = copies.at(-1)!;
  if (isForNewRow(last)) return true;
  if (!last.occasion) return false;
  return isPerConnection(last, occasions) && occasions.connectionOf(copies[0]!) === 'open';
}

export function appPile(copies: Copies, trace: TraceIndex, occasions: Occasions): Leak | undefined {
  if (copies.length < MIN_LIVE) return undefined;
  const count = countOccasions(copies, trace);
  if (count < MIN_OCCASIONS || servesEach(copies, occasions)) return undefined;
  return {
    copies,
    predicate: `has ${formatCount(copies.length)} live subscriptions to ${eventName(copies[0]!.event)} on one bus, added on ${formatCount(count)} occasions, and none has ended in this trace.`,
  };
}

/** The app's line that set a library going. */
export const appCallOf = (subscription: SubscriptionRecord): SiteRecord | undefined =>
  ownFrames(subscription)[0];

/** A library that adds a listener for each of the app's calls from one line, and removes none. */
export function libraryPile(copies: Copies, trace: TraceIndex, occasions: Occasions): Leak | undefined {
  const last = copies.at(-1)!;
  const call = appCallOf(last);
  // Its sites may have resolved since the copies were grouped.
  if (!call) return undefined;
  // Each has an object of its own to serve, as the sprites of a game do.
  if (new Set(copies.map(({ owner }) => owner)).size > 1) return undefined;
  const inLibrary = last.stack.sites.slice(0, last.stack.sites.indexOf(call));
  const count = countOccasions(copies, trace);
  const isMany = copies.length >= MIN_LIVE && count > 0;
  const isPile = inLibrary.some(isConstructor)
    ? isMany && count >= MIN_OCCASIONS
    : isMany || count >= MIN_LIBRARY_OCCASIONS;
  if (!isPile || servesEach(copies, occasions)) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, because ${siteName(inLibrary.at(-1) ?? null)} adds a listener for each call from ${siteName(call)} and has removed none.`,
    remedy: 'Make that call once, or close or dispose of what it returns.',
    callers: [call],
  };
}
