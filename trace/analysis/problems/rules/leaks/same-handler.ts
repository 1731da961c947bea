import type { SubscriptionRecord } from '../../../../store/records.ts';
import { madeByApp } from '../../channels.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { type Copies, isLive, type Leak, subscribedTimes } from './copies.ts';

export const handlerOf = (each: SubscriptionRecord): number | undefined =>
  each.handler !== 0 && isLive(each) && madeByApp(each) ? each.handler : undefined;

/** One function with one `this`, subscribed more than once from any lines. */
export function sameHandler(copies: Copies, { selective }: TraceIndex): Leak | undefined {
  if (copies.some((each) => selective.has(each))) return undefined;
  return { copies, predicate: `${subscribedTimes(copies)} on one bus.` };
}
