import type { Filter } from './compile-filter.ts';
import { everyOf } from './verdict.ts';

/** What passes both. Null lets everything through. */
export function bothFilters(first: Filter | null, second: Filter | null): Filter | null {
  if (!first || !second) return first ?? second;
  return {
    publish: (publish) => first.publish(publish) && second.publish(publish),
    run: (run, reached) => everyOf([first.run(run, reached), second.run(run, reached)]),
    subscription: (subscription) => first.subscription(subscription) && second.subscription(subscription),
    recipient: (subscription) => first.recipient(subscription) && second.recipient(subscription),
    delivery: (delivery) => first.delivery?.(delivery) !== false && second.delivery?.(delivery) !== false,
  };
}
