import type { Filter } from '../../filter/compile-filter.ts';
import type { Scope } from '../problems/findings.ts';

/** An occurrence concerns the app when the other views show it. `appFilter` is null while all is shown. */
export function appScope(appFilter: Filter | null): Scope | undefined {
  if (!appFilter) return undefined;
  return ({ publish, subscription, run }) => {
    if (subscription && appFilter.subscription(subscription)) return true;
    if (run) return appFilter.run(run, subscription) === 'all';
    if (!publish || !appFilter.publish(publish)) return false;
    const delivery = publish.deliveries.find((each) => each.subscription === subscription);
    return !delivery || appFilter.delivery?.(delivery) !== false;
  };
}
