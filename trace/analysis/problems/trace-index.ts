import type {
  BusRecord,
  EventRecord,
  FailedUnsubscribeRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
  TraceSource,
} from '../../store/records.ts';
import { countOfRuns } from '../../store/thinned-runs.ts';
import { type Channel, chosenByApp, microseconds, type ThinnedShare } from './channels.ts';
import { forEach, type Work } from './work.ts';

/** The effects of a publish are taken to follow it within this time. */
const EFFECTS_WITHIN_MS = 1000;

/** The trace as it stood when a scan began, grouped for the rules. The records themselves may still change. */
export class TraceIndex {
  /** By time. */
  readonly publishes: readonly PublishRecord[];
  readonly failedUnsubscribes: readonly FailedUnsubscribeRecord[];
  readonly channels: Channel[] = [];
  /** Subscriptions that had a delivery, each with the first publish that it got. */
  readonly reached = new Map<SubscriptionRecord, PublishRecord>();
  /** The same subscriptions, each with the last. */
  readonly lastReached = new Map<SubscriptionRecord, PublishRecord>();
  /** How many of each subscription's calls were thinned. */
  readonly thinnedCalls = new Map<SubscriptionRecord, number>();
  /** Events with thinned publishes on buses that are not known. */
  readonly scattered = new Set<EventRecord>();
  /** Events of which a library's own publishes were only counted, on buses that are not known, and since when. */
  readonly countedSince = new Map<EventRecord, number>();
  /** Subscriptions whose filter turned a publish away. */
  readonly selective = new Set<SubscriptionRecord>();
  /** No publish is known to be missing, so that the absence of one means something. */
  readonly complete: boolean;
  /** Subscriptions that ended before this instant may have been forgotten. */
  readonly horizon: number;
  readonly #subscriptions: SubscriptionRecord[];
  readonly #runs: readonly ThinnedRunRecord[];
  readonly #byEvent = new Map<EventRecord, Map<BusRecord, Channel>>();
  readonly #source: TraceSource;
  readonly #droppedAtStart: number;

  constructor(source: TraceSource) {
    this.#source = source;
    this.#droppedAtStart = source.dropped;
    this.publishes = source.publishes.slice();
    this.failedUnsubscribes = source.failedUnsubscribes.slice();
    this.#subscriptions = [...source.subscriptions];
    this.#runs = source.thinnedRuns.slice();
    this.complete =
      source.dropped === 0 && source.unrecorded === 0 && source.thinned === countOfRuns(this.#runs);
    this.horizon = source.dropped > 0 ? microseconds(source.publishes[0]?.time ?? Infinity) : -Infinity;
  }

  channelOf({ bus, event }: Pick<Channel, 'bus' | 'event'>): Channel {
    let byBus = this.#byEvent.get(event);
    if (!byBus) this.#byEvent.set(event, (byBus = new Map()));
    let channel = byBus.get(bus);
    if (!channel) {
      channel = { bus, event, publishes: [], thinned: [], subscriptions: [], heard: false, uncertain: false };
      byBus.set(bus, channel);
      this.channels.push(channel);
    }
    return channel;
  }

  /** Whether it had any delivery, kept or thinned. */
  wasCalled(subscription: SubscriptionRecord): boolean {
    return this.reached.has(subscription) || this.thinnedCalls.has(subscription);
  }

  /** The app's latest subscription to a channel that was never called. */
  waitingOn({ subscriptions }: Channel): SubscriptionRecord | undefined {
    return subscriptions.findLast((each) => !each.wildcard && !this.wasCalled(each) && chosenByApp(each));
  }

  /** A full store goes on dropping publishes during a scan, and cuts the links from their effects to them. */
  mayHaveLostCause(publish: PublishRecord): boolean {
    const { dropped, publishes } = this.#source;
    if (!publish.causeMissing || dropped <= this.#droppedAtStart) return false;
    return publish.time < (publishes[0]?.time ?? Infinity) + EFFECTS_WITHIN_MS;
  }

  /** Fills the index. The engine does this before it checks any rule. */
  build(): Work {
    const known = new Set<SubscriptionRecord>();
    const add = (subscription: SubscriptionRecord): void => {
      if (known.has(subscription)) return;
      known.add(subscription);
      this.channelOf(subscription).subscriptions.push(subscription);
    };
    // The store may have forgotten one that ended, but an exported file lists it.
    const addIfEnded = (subscription: SubscriptionRecord): void => {
      if (subscription.unsubscribedAt !== undefined) add(subscription);
    };
    return [
      forEach(this.#subscriptions, add),
      forEach(this.publishes, (publish) => this.#addPublish(publish)),
      forEach(this.reached.keys(), addIfEnded),
      forEach(this.#runs, (run) => {
        this.#addRun(run);
        for (const { subscription } of run.calls) addIfEnded(subscription);
      }),
      forEach(this.channels, ({ subscriptions }) => {
        subscriptions.sort((a, b) => a.subscribedAt - b.subscribedAt || a.id - b.id);
      }),
    ];
  }

  #addPublish(publish: PublishRecord): void {
    const channel = this.channelOf(publish);
    channel.publishes.push(publish);
    channel.heard ||= publish.deliveries.length > 0;
    channel.uncertain ||= publish.untraced !== undefined || publish.droppedDeliveries > 0;
    for (const { subscription, outcome } of publish.deliveries) {
      if (outcome === 'filtered') this.selective.add(subscription);
      if (!this.reached.has(subscription)) this.reached.set(subscription, publish);
      this.lastReached.set(subscription, publish);
    }
  }

  #addRun(run: ThinnedRunRecord): void {
    const { event, bus, severalBuses, count, unheard, calls } = run;
    const first = this.channelOf(run);
    first.heard ||= unheard < count;
    // The app neither made nor received these, so they are no evidence about any one channel.
    if (run.library) {
      if (!this.countedSince.has(event)) this.countedSince.set(event, run.start);
      return;
    }
    first.uncertain ||= run.blind;
    if (severalBuses) this.scattered.add(event);
    for (const { subscription, count: called } of calls) {
      this.thinnedCalls.set(subscription, (this.thinnedCalls.get(subscription) ?? 0) + called);
      if (severalBuses && subscription.bus.type === bus.type)
        this.channelOf({ bus: subscription.bus, event }).heard = true;
    }
    for (const share of sharesOf(run)) this.channelOf({ bus: share.bus, event }).thinned.push(share);
  }
}

/** Among several buses, each had at least as many publishes as one of its subscriptions had calls. */
function sharesOf(run: ThinnedRunRecord): ThinnedShare[] {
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
}
