import type { Occasion } from '../../../../format.ts';
import type { BusRecord, DeliveryRecord, SubscriptionRecord } from '../../../../store/records.ts';
import { type Channels, microseconds } from '../../channels.ts';
import { append } from './copies.ts';
import {
  asyncRunsIn,
  keyOf,
  latestRuns,
  partsByEventIn,
  type Runs,
  runsOf,
  startOf,
} from './runs-by-start.ts';
import { ownFrames } from './telling-names.ts';

const CLOSING = /^(?:disconnect|close|finish)$/;
/** How many runs may share one tick of a coarse clock, or lie inside one another. */
const RUNS_TRIED = 16;
/** In microseconds: each time was rounded by itself. */
const ROUNDING = 2;

/** What the trace knows about the occasions on which subscriptions were made. */
export class Occasions {
  readonly #channels: Channels;
  /** By context and the name of an occasion. */
  readonly #runs = new Map<string, Runs[]>();
  /** The same for runs that returned a promise, by context and the subscriber's name. */
  readonly #asyncRuns = new Map<string, Runs[]>();
  /** By context and occasion: the first two buses that were subscribed to. */
  readonly #buses = new Map<string, BusRecord[]>();
  readonly #closed = new Set<BusRecord>();
  /** By context: how many sockets have disconnected. */
  readonly #disconnects = new Map<number, number>();
  #isBuilt = false;

  constructor(channels: Channels) {
    this.#channels = channels;
  }

  /** Call it before asking. A scan that finds no copies never needs to. */
  *build(): Generator<void> {
    if (this.#isBuilt) return;
    this.#isBuilt = true;
    for (const { bus, event, publishes, subscriptions } of this.#channels.all) {
      yield;
      if (publishes.length > 0 && CLOSING.test(event.name)) this.#close(bus, event.name);
      for (const subscription of subscriptions) yield this.#add(subscription);
    }
    for (const block of this.#channels.blocks) {
      yield;
      for (const parts of partsByEventIn(block)) {
        const { bus, event } = parts[0]![0]!;
        const lists = this.#runs.get(keyOf(bus, event.runtimeName)) ?? this.#runs.get(keyOf(bus, event.name));
        lists?.push(runsOf(parts));
      }
      for (const [key, runs] of asyncRunsIn(block)) append(this.#asyncRuns, key, runs);
    }
  }

  #close(bus: BusRecord, event: string): void {
    this.#closed.add(bus);
    const { id } = bus.context;
    if (event === 'disconnect') this.#disconnects.set(id, (this.#disconnects.get(id) ?? 0) + 1);
  }

  #add({ bus, occasion }: SubscriptionRecord): void {
    if (!occasion) return;
    this.#runs.set(keyOf(bus, occasion.name), []);
    const key = keyOf(bus, occasion.serial);
    const known = this.#buses.get(key) ?? [];
    if (known.length < 2 && !known.includes(bus)) append(this.#buses, key, bus);
  }

  /** None is recorded after an `await`, where the frame's name and the time still tell the run. */
  of(subscription: SubscriptionRecord): Occasion | undefined {
    if (subscription.occasion) return subscription.occasion;
    const publish = this.runsAround(subscription).at(-1)?.publish;
    return publish && { serial: publish.id, name: publish.event.name };
  }

  #candidates(subscription: SubscriptionRecord): Runs[] | undefined {
    const { bus, occasion } = subscription;
    if (occasion) return this.#runs.get(keyOf(bus, occasion.name));
    const frames = ownFrames(subscription);
    return frames.map(({ name }) => this.#asyncRuns.get(keyOf(bus, name))).find((runs) => runs);
  }

  /** The runs that may have made it. None for an interaction, or if the publish was thinned or dropped. */
  runsAround(subscription: SubscriptionRecord): DeliveryRecord[] {
    const time = microseconds(subscription.subscribedAt) + ROUNDING;
    return latestRuns(this.#candidates(subscription) ?? [], time, RUNS_TRIED).filter(
      (run) => startOf(run) + microseconds(run.settledAfter ?? run.duration) + 2 * ROUNDING >= time,
    );
  }

  /** Of the connection or request that it was made for: the other bus that was subscribed to on that occasion. */
  connectionOf({ bus, occasion }: SubscriptionRecord): 'open' | 'closed' | 'unknown' {
    const other = occasion && this.#buses.get(keyOf(bus, occasion.serial))?.find((each) => each !== bus);
    if (other) return this.#closed.has(other) ? 'closed' : 'open';
    return (this.#disconnects.get(bus.context.id) ?? 0) >= 2 ? 'closed' : 'unknown';
  }
}
