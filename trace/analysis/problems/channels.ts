import type {
  BusRecord,
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../../store/records.ts';
import { countOfRuns } from '../../store/thinned-runs.ts';
import type { Block } from '../blocks/blocks.ts';
import { remembered } from '../blocks/memo.ts';
import { PublishChain } from '../blocks/publish-chain.ts';
import { trafficIn } from './block-traffic.ts';
import { ByChannel, type OnChannel } from './by-channel.ts';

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
  readonly publishes: PublishChain;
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
  readonly blocks: readonly Block[];
  /** Subscriptions that had a delivery, each with the first publish that it got. */
  readonly reached = new Map<SubscriptionRecord, PublishRecord>();
  /** The same subscriptions, each with the last. */
  readonly lastReached = new Map<SubscriptionRecord, PublishRecord>();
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
  readonly #channels = new ByChannel<Channel>((bus, event) => ({
    bus,
    event,
    publishes: new PublishChain(),
    thinned: [],
    subscriptions: [],
    heard: false,
    uncertain: false,
  }));

  constructor(source: TraceSource, blocks: readonly Block[]) {
    this.blocks = blocks;
    this.#subscriptions = [...source.subscriptions];
    this.#runs = source.thinnedRuns.slice();
    this.complete =
      source.dropped === 0 && source.unrecorded === 0 && source.thinned === countOfRuns(this.#runs);
    this.horizon = source.dropped > 0 ? microseconds(source.publishes[0]?.time ?? Infinity) : -Infinity;
  }

  get all(): readonly Channel[] {
    return this.#channels.all;
  }

  *build(): Generator<void> {
    const known = new Set<SubscriptionRecord>();
    const take = (subscription: SubscriptionRecord): void => {
      if (known.has(subscription)) return;
      known.add(subscription);
      this.of(subscription).subscriptions.push(subscription);
    };
    for (const subscription of this.#subscriptions) yield take(subscription);
    for (const block of this.blocks) yield this.#addBlock(block);
    // The store may have forgotten one that ended, but an exported file lists it.
    for (const subscription of this.reached.keys())
      if (subscription.unsubscribedAt !== undefined) yield take(subscription);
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

  #addBlock(block: Block): void {
    const { parts, receipts } = trafficIn(block);
    for (const part of parts) {
      const channel = this.of(part);
      channel.publishes.append(part.publishes);
      channel.heard ||= part.heard;
      channel.uncertain ||= part.uncertain;
    }
    for (const { subscription, first, last, filtered } of receipts) {
      if (filtered) this.selective.add(subscription);
      if (!this.reached.has(subscription)) this.reached.set(subscription, first);
      this.lastReached.set(subscription, last);
    }
  }

  #addRun(run: ThinnedRunRecord): void {
    const { event, bus, severalBuses, count, unheard, calls } = run;
    const first = this.of(run);
    first.heard ||= unheard < count;
    first.uncertain ||= run.blind;
    if (severalBuses) this.scattered.add(event);
    for (const { subscription, count: called } of calls) {
      this.thinnedCalls.set(subscription, (this.thinnedCalls.get(subscription) ?? 0) + called);
      if (severalBuses && subscription.bus.type === bus.type)
        this.of({ bus: subscription.bus, event }).heard = true;
    }
    for (const share of sharesOf(run)) this.of({ bus: share.bus, event }).thinned.push(share);
  }

  of(record: OnChannel): Channel {
    return this.#channels.of(record);
  }
}

/** Among several buses, each had at least as many publishes as one of its subscriptions had calls. */
const sharesOf = remembered((run: ThinnedRunRecord): ThinnedShare[] => {
  if (!run.severalBuses) return [{ run, bus: run.bus, count: run.count }];
  const counts = new Map([[run.bus, 1]]);
  for (const {
    subscription: { bus },
    count,
  } of run.calls) {
    if (bus.type === run.bus.type)
      counts.set(bus, Math.max(counts.get(bus) ?? 0, Math.min(count, run.count)));
  }
  return Array.from(counts, ([bus, count]) => ({ run, bus, count }));
});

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
