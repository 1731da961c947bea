import { ownerBySite, publishOwner, subscriptionOwner } from '../analysis/app-traffic/ownership.ts';
import type { BusRecord, PublishRecord, SubscriptionRecord, TraceSource } from '../store/records.ts';

/** Whose publishes and subscriptions are compared. */
export interface Scope {
  made(publish: PublishRecord): boolean;
  owns(subscription: SubscriptionRecord): boolean;
  /** Leave out a library's subscribers even on the app's own events. */
  readonly omitsLibrarySubscribers?: boolean;
  /** An event's count is that of all its publishes, whoever's they were. */
  readonly countsAll?: boolean;
}

const EVERYONE: Scope = { made: () => true, owns: () => true };

/** Node emitted it within some call of the app's, as it does `newListener` within `on`. */
function isNodes({ stack: { sites } }: PublishRecord): boolean {
  const [caller] = sites;
  return !!caller && caller.file.startsWith('node:') && !/(?:^|\.)(?:emit|dispatchEvent)$/.test(caller.name);
}

/** Narrower than the panel's library switch, which also shows the library's steps that led to the app's: those vary. */
function appScope({ publishes }: TraceSource, ownerOf: typeof subscriptionOwner): Scope {
  const hasStacks = publishes.some(({ stack }) => stack.site);
  // In Node, what has no stack is the runtime's: a native callback, or a listener from before the program began.
  const doubtFavoursApp = ({ context }: BusRecord): boolean => context.kind !== 'node' || !hasStacks;
  return {
    made(publish) {
      const owner = publishOwner(publish, ownerOf);
      if (owner !== 'unknown') return owner === 'app' && !isNodes(publish);
      return publish.deliveries.length === 0 && doubtFavoursApp(publish.bus);
    },
    owns(subscription) {
      const owner = ownerOf(subscription);
      return owner === 'unknown' ? doubtFavoursApp(subscription.bus) : owner === 'app';
    },
  };
}

/**
 * The scope for either of two traces, `counting` of which only counted libraries' own publishes. Such a trace has
 * only samples of a library's publishers, subscribers and causes, and knows more of the app's functions as the app's.
 */
export function scopeOf(source: TraceSource, library: boolean, counting: number): Scope {
  if (library && counting === 0) return EVERYONE;
  const recordersDiffer = counting === 1;
  const scope = appScope(source, recordersDiffer ? ownerBySite : subscriptionOwner);
  return { ...scope, omitsLibrarySubscribers: recordersDiffer, countsAll: library };
}
