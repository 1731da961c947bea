import type {
  BusRecord,
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../../store/records.ts';
import { countOfRuns } from '../../store/thinned-runs.ts';

/** How many of a run's publishes are known to have been on one bus. */
export interface ThinnedShare {
  readonly run: ThinnedRunRecord;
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

/** The trace as it stood when a scan began, grouped for the rules. */
export class Channels {
  readonly all: Channel[] = [];
  readonly publishes: readonly PublishRecord[];
  /** Subscriptions that had a delivery, each with the first publish that it got. */
  readonly reached = new Map<SubscriptionRecord, PublishRecord>();
  /** How many of each subscription's calls were thinned. */
  readonly thinnedCalls = new Map<SubscriptionRecord, number>();
  /** Events with thinned publishes on buses that are not known. */
  readonly scattered = new Set<EventRecord>();
  /** Subscriptions whose filter turned a publish away. */
  readonly selective = new Set<SubscriptionRecord>();
  /** No publish is known to be missing, so that the absence of one means something. */
  readonly complete: boolean;
  /** Subscriptions that ended before this instant may have been forgotten. */
  readonly horizon: number;
  readonly #subscriptions: SubscriptionRecord[];
  readonly #runs: readonly ThinnedRunRecord[];
  readonly #byEvent = new Map<EventRecord, Map<BusRecord, Channel>>();

  constructor(source: TraceSource) {
    this.publishes = source.publishes.slice();
    this.#subscriptions = [...source.subscriptions];
    this.#runs = source.thinnedRuns.slice();
    this.complete =
      source.dropped === 0 && source.unrecorded === 0 && source.thinned === countOfRuns(this.#runs);
    this.horizon = source.dropped > 0 ? microseconds(source.publishes[0]?.time ?? Infinity) : -Infinity;
  }

  *build(): Generator<void> {
    const known = new Set<SubscriptionRecord>();
    const take = (subscription: SubscriptionRecord): void => {
      if (known.has(subscription)) return;
      known.add(subscription);
      this.of(subscription).subscriptions.push(subscription);
    };
    for (const subscription of this.#subscriptions) yield take(subscription);
    for (const publish of this.publishes) {
      const channel = this.of(publish);
      channel.publishes.push(publish);
      channel.heard ||= publish.deliveries.length > 0;
      channel.uncertain ||= publish.untraced !== undefined || publish.droppedDeliveries > 0;
      for (const { subscription, outcome } of publish.deliveries) {
        if (outcome === 'filtered') this.selective.add(subscription);
        if (!this.reached.has(subscription)) this.reached.set(subscription, publish);
        // The store may have forgotten it, but an exported file lists it.
        if (subscription.unsubscribedAt !== undefined) take(subscription);
      }
      yield;
    }
    for (const run of this.#runs) {
      this.#addRun(run);
      for (const { subscription } of run.calls)
        if (subscription.unsubscribedAt !== undefined) take(subscription);
      yield;
    }
    for (const { subscriptions } of this.all) {
      subscriptions.sort((a, b) => a.subscribedAt - b.subscribedAt || a.id - b.id);
      yield;
    }
  }

  #addRun(run: ThinnedRunRecord): void {
    const { event, bus, severalBuses, count, unheard, calls } = run;
    const first = this.of(run);
    first.heard ||= unheard < count;
    first.uncertain ||= run.blind;
    if (severalBuses) this.scattered.add(event);
    // Among several buses, each had at least as many publishes as one of its subscriptions had calls.
    const shares = new Map([[bus, severalBuses ? 1 : count]]);
    for (const { subscription, count: called } of calls) {
      this.thinnedCalls.set(subscription, (this.thinnedCalls.get(subscription) ?? 0) + called);
      if (!severalBuses || subscription.bus.type !== bus.type) continue;
      this.of({ bus: subscription.bus, event }).heard = true;
      shares.set(subscription.bus, Math.max(shares.get(subscription.bus) ?? 0, Math.min(called, count)));
    }
    for (const [each, share] of shares) this.of({ bus: each, event }).thinned.push({ run, count: share });
  }

  of({ bus, event }: Pick<Channel, 'bus' | 'event'>): Channel {
    let byBus = this.#byEvent.get(event);
    if (!byBus) this.#byEvent.set(event, (byBus = new Map()));
    let channel = byBus.get(bus);
    if (!channel) {
      channel = { bus, event, publishes: [], thinned: [], subscriptions: [], heard: false, uncertain: false };
      byBus.set(bus, channel);
      this.all.push(channel);
    }
    return channel;
  }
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

/** Whether it had any delivery, kept or thinned. */
export const wasCalled = ({ reached, thinnedCalls }: Channels, subscription: SubscriptionRecord): boolean =>
  reached.has(subscription) || thinnedCalls.has(subscription);

/** The same for every instance of one subscriber in the code. */
export const subscriberKey = ({ stack, name }: SubscriptionRecord): string => `${stack.site?.id} ${name}`;
