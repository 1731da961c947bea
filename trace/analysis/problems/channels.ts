import type {
  BusRecord,
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
} from '../../store/records.ts';

/** How many of a run's publishes are known to have been on one bus. */
export interface ThinnedShare {
  readonly run: ThinnedRunRecord;
  readonly bus: BusRecord;
  readonly count: number;
}

/** One event on one bus. */
export interface Channel {
  readonly bus: BusRecord;
  readonly event: EventRecord;
  /** By time. */
  readonly publishes: PublishRecord[];
  /** By start. A run on several buses stands under each that is known. */
  readonly thinned: ThinnedShare[];
  /** Those that name this event, by time. */
  readonly subscriptions: SubscriptionRecord[];
  /** Some publish had a delivery, even a filtered one or one to a wildcard. */
  heard: boolean;
  /** Some publish may have had subscribers that the trace does not list. */
  uncertain: boolean;
}

/** The runs that began on a channel's bus. Each run is among these for exactly one channel. */
export const ownRuns = ({ bus, thinned }: Channel): ThinnedRunRecord[] =>
  thinned.map(({ run }) => run).filter((run) => run.bus === bus);

/** A file keeps whole microseconds. Comparing those gives a store and its export the same problems. */
export const microseconds = (instant: number): number => Math.round(instant * 1000);

/** Whether the app's own code made the call, and not a library on its way. Unknown while the site resolves. */
export function madeByApp({ stack }: PublishRecord | SubscriptionRecord): boolean {
  const caller = stack.sites[0] ?? stack.site;
  return !caller || !(caller.library || caller.resolving);
}

/** As `madeByApp`, and also through a subclass that hands on to its parent, as a `BehaviorSubject`'s `next` does. */
export function publishedByApp(publish: PublishRecord): boolean {
  if (madeByApp(publish)) return true;
  const [first, second] = publish.stack.sites;
  return (
    /(?:^|\.)(?:next|emit)$/.test(first?.name ?? '') &&
    second !== undefined &&
    !second.library &&
    !second.resolving
  );
}

/** Whether the subscriber is the app's, even if a framework or an operator made the call for it. */
export function chosenByApp(subscription: SubscriptionRecord): boolean {
  if (madeByApp(subscription)) return true;
  const site = subscription.stack.site;
  return site !== null && site.file !== '' && !site.library && !site.resolving;
}

/** The same for every instance of one subscriber in the code. */
export const subscriberKey = ({ stack, name }: SubscriptionRecord): string => `${stack.site?.id} ${name}`;
