import type {
  BusRecord,
  EventRecord,
  PublishRecord,
  SubscriptionRecord,
  TraceSource,
} from '../../store/records.ts';

/** One event on one bus. */
export interface Channel {
  readonly bus: BusRecord;
  readonly event: EventRecord;
  /** By time. */
  readonly publishes: PublishRecord[];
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
  /** Subscriptions whose filter turned a publish away. */
  readonly selective = new Set<SubscriptionRecord>();
  /** No publish is known to be missing, so that the absence of one means something. */
  readonly complete: boolean;
  /** Subscriptions that ended before this instant may have been forgotten. */
  readonly horizon: number;
  readonly #subscriptions: SubscriptionRecord[];
  readonly #byEvent = new Map<EventRecord, Map<BusRecord, Channel>>();

  constructor(source: TraceSource) {
    this.publishes = source.publishes.slice();
    this.#subscriptions = [...source.subscriptions];
    this.complete = source.dropped === 0 && source.unrecorded === 0;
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
    for (const { subscriptions } of this.all) {
      subscriptions.sort((a, b) => a.subscribedAt - b.subscribedAt || a.id - b.id);
      yield;
    }
  }

  of({ bus, event }: PublishRecord | SubscriptionRecord): Channel {
    let byBus = this.#byEvent.get(event);
    if (!byBus) this.#byEvent.set(event, (byBus = new Map()));
    let channel = byBus.get(bus);
    if (!channel) {
      channel = { bus, event, publishes: [], subscriptions: [], heard: false, uncertain: false };
      byBus.set(bus, channel);
      this.all.push(channel);
    }
    return channel;
  }
}

/** A file keeps whole microseconds. Comparing those gives a store and its export the same problems. */
export const microseconds = (instant: number): number => Math.round(instant * 1000);

/** Whether the app's own code made the call, and not a library on its way. Unknown while the site resolves. */
export function madeByApp({ stack }: PublishRecord | SubscriptionRecord): boolean {
  const caller = stack.sites[0] ?? stack.site;
  return !caller || !(caller.library || caller.resolving);
}

/** The same for every instance of one subscriber in the code. */
export const subscriberKey = ({ stack, name }: SubscriptionRecord): string => `${stack.site?.id} ${name}`;
