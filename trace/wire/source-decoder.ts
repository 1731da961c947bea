import { newDelivery, newPublish } from '../store/new-records.ts';
import type {
  BusRecord,
  ContextRecord,
  DeliveryRecord,
  PublishRecord,
  StackRecord,
  SubscriptionRecord,
} from '../store/records.ts';
import type { StoreStep, TraceStore } from '../store/trace-store.ts';
import { errorWeight } from '../store/weights.ts';
import { LiveSubscription } from './live-subscription.ts';
import type { CheckedBatch } from './parse-batch.ts';
import * as wire from './protocol.ts';
import { readStacks } from './read-stacks.ts';

const milliseconds = (micro: number): number => micro / 1000;
const optional = (micro: number): number | undefined => (micro < 0 ? undefined : milliseconds(micro));

const SUBSCRIPTIONS_LEFT_OUT =
  'It has more subscriptions than a trace holds. Later ones and their deliveries are left out.';

/** With the source's id for it, so that it can be let go the moment the store drops it. */
type ReadPublish = PublishRecord & { wireId?: number };

/** Turns the batches of one copy of the library into records, and remembers what its ids stand for. */
export class SourceDecoder {
  /** The last batch taken. */
  seq = 0;
  readonly context: ContextRecord;
  readonly #store: TraceStore;
  readonly #pageUrl: string;
  readonly #buses = new Map<number, BusRecord>();
  readonly #subscriptions = new Map<number, SubscriptionRecord>();
  readonly #publishes = new Map<number, PublishRecord>();
  /** How many of the source's publishes are accounted for: stored, dropped or not recorded. */
  #total = 0;
  /** Subscriptions that were ended here because their page went away, which a cached page undoes. */
  #left = false;

  constructor(store: TraceStore, context: ContextRecord, pageUrl: string) {
    this.#pageUrl = pageUrl;
    this.#store = store;
    this.context = context;
  }

  decode(batch: CheckedBatch, paused: boolean): StoreStep {
    const step: StoreStep = { added: [], updated: [], subscriptions: [], deliveries: 0 };
    if (this.#left) this.#forgetEnded();
    const stacks = readStacks(batch, this.#store.sites, this.#pageUrl);
    this.#readBuses(batch, stacks);
    const subscriptions = this.#readSubscriptions(batch, stacks, step);
    const earlier = this.#total;
    const updated = new Set<PublishRecord>();

    // A cause is a delivery, and a delivery belongs to a publish: each publish takes its own before the next.
    const rows = new Map<number, wire.WireDelivery[]>();
    for (const row of batch.deliveries) {
      const group = rows.get(row[0]);
      if (group) group.push(row);
      else rows.set(row[0], [row]);
    }
    const readDeliveries = (publish: PublishRecord, id: number): void => {
      const before = publish.deliveries.length;
      for (const row of rows.get(id) ?? []) {
        const weight = errorWeight(publish.deliveries[row[1]]);
        readDelivery(publish, row, subscriptions, stacks);
        step.errorWeight = (step.errorWeight ?? 0) + errorWeight(publish.deliveries[row[1]]) - weight;
      }
      if (publish.deliveries.length === before) return;
      step.deliveries += publish.deliveries.length - before;
      // An array grown by pushing keeps room for 17 elements.
      publish.deliveries = publish.deliveries.slice();
    };
    for (const id of rows.keys()) {
      const publish = this.#publishes.get(id);
      if (!publish) continue;
      readDeliveries(publish, id);
      updated.add(publish);
    }

    let fresh = 0;
    batch.publishes.forEach((row, index) => {
      let publish = this.#publishes.get(row[0]);
      if (publish) {
        if (row[0] <= earlier) updated.add(publish);
      } else if (row[0] > earlier) {
        fresh++;
        if (paused) return;
        publish = this.#readPublish(row, batch, batch.payloads[index]!, stacks);
        readDeliveries(publish, row[0]);
        step.added.push(publish);
      } else return;
      publish.duration = optional(row[8]);
      publish.untraced = optional(row[9]);
      const unread = (rows.get(row[0])?.at(-1)?.[1] ?? -1) + 1 - publish.deliveries.length;
      publish.droppedDeliveries = row[10] + Math.max(0, unread);
    });

    this.#store.dropped += Math.max(0, batch.total - Math.max(earlier, batch.cleared) - fresh);
    if (paused) this.#store.unrecorded += fresh;
    this.#total = Math.max(earlier, batch.total);
    if (batch.live) this.#endAllBut(new Set(batch.live), batch.origin + milliseconds(batch.now), step);
    step.updated = [...updated];
    return step;
  }

  /** The context is gone, and its subscriptions with it. */
  leave(time: number): StoreStep {
    const step: StoreStep = { added: [], updated: [], subscriptions: [], deliveries: 0 };
    this.#endAllBut(new Set(), time, step);
    this.#left = true;
    return step;
  }

  /** Lets go of a publish that the store dropped, if it is this source's. */
  forget(publish: ReadPublish): void {
    if (this.#publishes.get(publish.wireId!) === publish) this.#publishes.delete(publish.wireId!);
  }

  forgetPublishes(): void {
    this.#publishes.clear();
  }

  retain(buses: ReadonlySet<BusRecord>): void {
    for (const [id, bus] of this.#buses) if (!buses.has(bus)) this.#buses.delete(id);
    for (const [id, subscription] of this.#subscriptions) {
      if (!this.#store.subscriptions.has(subscription)) this.#subscriptions.delete(id);
    }
  }

  #forgetEnded(): void {
    this.#subscriptions.clear();
    this.#left = false;
  }

  #readBuses(batch: CheckedBatch, stacks: Map<number, StackRecord>): void {
    for (const [id, name, classStack, nth] of batch.buses) {
      if (this.#buses.has(id)) continue;
      const site = stacks.get(classStack)!.sites[0] ?? null;
      const type = this.#store.events.busType(nth ? 'event' : 'emitter', name, site, nth);
      this.#buses.set(id, this.#store.addBus(this.context, type));
    }
  }

  #readSubscriptions(
    batch: CheckedBatch,
    stacks: Map<number, StackRecord>,
    step: StoreStep,
  ): Map<number, SubscriptionRecord> {
    for (const row of batch.subscriptions) {
      const known = this.#subscriptions.get(row[0]);
      if (!known && !this.#store.acceptsSubscriptions) {
        this.context.note = SUBSCRIPTIONS_LEFT_OUT;
        continue;
      }
      const since = batch.origin + milliseconds(row[7]);
      const subscription =
        known ?? new LiveSubscription(this.#store, row, this.#buses.get(row[1])!, stacks.get(row[4])!, since);
      const ends = row[8] >= 0 && subscription.unsubscribedAt === undefined;
      if (ends)
        this.#store.endSubscription(
          subscription,
          Math.max(subscription.subscribedAt, batch.origin + milliseconds(row[8])),
        );
      if (!known) this.#subscriptions.set(row[0], subscription);
      if (ends || !known) step.subscriptions.push(subscription);
    }
    return this.#subscriptions;
  }

  #readPublish(
    row: wire.WirePublish,
    batch: CheckedBatch,
    payload: string,
    stacks: Map<number, StackRecord>,
  ): PublishRecord {
    const bus = this.#buses.get(row[1])!;
    const cause = this.#publishes.get(row[6])?.deliveries[row[7]] ?? null;
    const publish: ReadPublish = newPublish(
      {
        id: this.#store.nextId(),
        event: this.#store.events.event(bus.type, row[2]),
        bus,
        // The page may move its origin when the wall clock is set back; an effect still follows its cause.
        time: Math.max(batch.origin + milliseconds(row[3]), cause?.publish.time ?? 0),
        stack: stacks.get(row[4])!,
        payload,
      },
      cause,
    );
    publish.causeMissing = row[6] !== 0 && !cause;
    publish.wireId = row[0];
    this.#publishes.set(row[0], publish);
    return publish;
  }

  #endAllBut(live: ReadonlySet<number>, time: number, step: StoreStep): void {
    for (const [id, subscription] of this.#subscriptions) {
      if (subscription.unsubscribedAt !== undefined || live.has(id)) continue;
      this.#store.endSubscription(subscription, Math.max(time, subscription.subscribedAt));
      step.subscriptions.push(subscription);
    }
  }
}

function readDelivery(
  publish: PublishRecord,
  [, index, subscriptionId, state, wait, duration, selfTime, settledAfter, error]: wire.WireDelivery,
  subscriptions: Map<number, SubscriptionRecord>,
  stacks: Map<number, StackRecord>,
): void {
  let delivery: DeliveryRecord | undefined = publish.deliveries[index];
  if (!delivery) {
    const subscription = subscriptions.get(subscriptionId);
    // An index beyond the next one follows a batch that was lost.
    if (!subscription || index > publish.deliveries.length) return;
    // A parent topic or a base class shows itself only by what it receives.
    if (subscription.event.runtimeName !== publish.event.runtimeName) subscription.wildcard = true;
    delivery = newDelivery(publish, subscription);
    publish.deliveries.push(delivery);
  }
  const name = wire.STATES[state]!;
  const pending = name === 'queued' || name === 'running' || name === 'awaiting';
  delivery.outcome = pending ? 'pending' : name;
  delivery.phase = pending ? name : undefined;
  delivery.wait = optional(wait) ?? 0;
  delivery.duration = optional(duration) ?? 0;
  delivery.selfTime = optional(selfTime) ?? 0;
  delivery.settledAfter = optional(settledAfter);
  if (error) delivery.error = { name: error[0], message: error[1], stack: stacks.get(error[2])! };
}
