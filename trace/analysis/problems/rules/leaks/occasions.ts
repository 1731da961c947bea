import type { Occasion } from '../../../../format.ts';
import { partitionPoint } from '../../../../store/by-time.ts';
import type { BusRecord, DeliveryRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { append } from '../../append.ts';
import { microseconds } from '../../channels.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { forEach, forEachDelivery, type Work } from '../../work.ts';
import { ownFrames, unnumbered } from './telling-names.ts';

const CLOSING = /^(?:disconnect|close|finish)$/;
/** How many calls may share one tick of a coarse clock, or lie inside one another. */
const CALLS_TRIED = 16;
/** In microseconds: each time was rounded by itself. */
const ROUNDING = 2;

const startOf = ({ publish, wait }: DeliveryRecord): number => microseconds(publish.time + wait);
const keyOf = ({ context }: BusRecord, part: string | number): string => `${context.id} ${part}`;

const countStartedBy = (calls: readonly DeliveryRecord[], time: number): number =>
  partitionPoint(calls, (call) => startOf(call) <= time);

/** Calls come nearly in order, and one sort of them all would block the panel. */
function insertByStart(calls: DeliveryRecord[], call: DeliveryRecord): void {
  const last = calls.at(-1);
  if (!last || startOf(last) <= startOf(call)) calls.push(call);
  else calls.splice(countStartedBy(calls, startOf(call)), 0, call);
}

/** What the trace knows about the occasions on which subscriptions were made. */
export class Occasions {
  /** The calls of subscribers in the order of their start, by context and the name of an occasion. */
  readonly #calls = new Map<string, DeliveryRecord[]>();
  /** The same for calls that returned a promise, by context and the subscriber's name. */
  readonly #asyncCalls = new Map<string, DeliveryRecord[]>();
  /** By context and occasion: the first two buses that were subscribed to. */
  readonly #buses = new Map<string, BusRecord[]>();
  readonly #closed = new Set<BusRecord>();
  /** By context: how many sockets have disconnected. */
  readonly #disconnects = new Map<number, number>();

  /** This work must be done before anything is asked. */
  build({ channels, publishes }: TraceIndex): Work {
    return [
      forEach(channels, ({ bus, event, publishes: published, subscriptions }) => {
        if (published.length > 0 && CLOSING.test(event.name)) this.#close(bus, event.name);
        return forEach(subscriptions, (subscription) => this.#addSubscription(subscription));
      }),
      forEachDelivery(publishes, (call) => this.#addCall(call)),
    ];
  }

  #addCall(call: DeliveryRecord): void {
    const { bus, event } = call.publish;
    const calls = this.#calls.get(keyOf(bus, event.runtimeName)) ?? this.#calls.get(keyOf(bus, event.name));
    if (calls) insertByStart(calls, call);
    if (call.settledAfter === undefined) return;
    const key = keyOf(bus, unnumbered(call.subscription.name));
    if (!this.#asyncCalls.has(key)) this.#asyncCalls.set(key, []);
    insertByStart(this.#asyncCalls.get(key)!, call);
  }

  #close(bus: BusRecord, event: string): void {
    this.#closed.add(bus);
    const { id } = bus.context;
    if (event === 'disconnect') this.#disconnects.set(id, (this.#disconnects.get(id) ?? 0) + 1);
  }

  #addSubscription({ bus, occasion }: SubscriptionRecord): void {
    if (!occasion) return;
    this.#calls.set(keyOf(bus, occasion.name), []);
    const key = keyOf(bus, occasion.serial);
    const known = this.#buses.get(key) ?? [];
    if (known.length < 2 && !known.includes(bus)) append(this.#buses, key, bus);
  }

  /** None is recorded after an `await`, where the frame's name and the time still tell the call. */
  of(subscription: SubscriptionRecord): Occasion | undefined {
    if (subscription.occasion) return subscription.occasion;
    const publish = this.callsAround(subscription).at(-1)?.publish;
    return publish && { serial: publish.id, name: publish.event.name };
  }

  #candidates(subscription: SubscriptionRecord): DeliveryRecord[] | undefined {
    const { bus, occasion } = subscription;
    if (occasion) return this.#calls.get(keyOf(bus, occasion.name));
    const frames = ownFrames(subscription);
    return frames.map(({ name }) => this.#asyncCalls.get(keyOf(bus, name))).find((calls) => calls);
  }

  /** The calls that may have made it. None for an interaction, or if the publish was thinned or dropped. */
  callsAround(subscription: SubscriptionRecord): DeliveryRecord[] {
    const time = microseconds(subscription.subscribedAt) + ROUNDING;
    const calls = this.#candidates(subscription) ?? [];
    const end = countStartedBy(calls, time);
    return calls
      .slice(Math.max(end - CALLS_TRIED, 0), end)
      .filter(
        (call) => startOf(call) + microseconds(call.settledAfter ?? call.duration) + 2 * ROUNDING >= time,
      );
  }

  /** Of the connection or request that it was made for: the other bus that was subscribed to on that occasion. */
  connectionOf({ bus, occasion }: SubscriptionRecord): 'open' | 'closed' | 'unknown' {
    const other = occasion && this.#buses.get(keyOf(bus, occasion.serial))?.find((each) => each !== bus);
    if (other) return this.#closed.has(other) ? 'closed' : 'open';
    return (this.#disconnects.get(bus.context.id) ?? 0) >= 2 ? 'closed' : 'unknown';
  }
}
