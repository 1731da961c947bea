import { parseFrame } from '../source/parse-frame.ts';
import { newDelivery, newPublish } from '../store/new-records.ts';
import type {
  BusRecord,
  ContextRecord,
  DeliveryRecord,
  PublishRecord,
  SiteRecord,
  StackRecord,
  SubscriptionRecord,
} from '../store/records.ts';
import { EMPTY_STACK } from '../store/site-table.ts';
import { subscriberName } from '../store/subscriber-name.ts';
import type { StoreStep, TraceStore } from '../store/trace-store.ts';
import type { CheckedBatch } from './parse-batch.ts';
import * as wire from './protocol.ts';

const milliseconds = (micro: number): number => micro / 1000;
const optional = (micro: number): number | undefined => (micro < 0 ? undefined : milliseconds(micro));

class LiveSubscription implements SubscriptionRecord {
  readonly id: number;
  readonly event: SubscriptionRecord['event'];
  readonly bus: BusRecord;
  readonly stack: StackRecord;
  readonly subscribedAt: number;
  readonly handler: number;
  unsubscribedAt: number | undefined = undefined;
  wildcard: boolean;
  readonly #runtimeName: string;
  readonly #flags: number;

  constructor(store: TraceStore, row: wire.WireSubscription, bus: BusRecord, stack: StackRecord, at: number) {
    this.id = store.nextId();
    this.event = store.events.event(bus.type, row[2]);
    this.bus = bus;
    this.stack = stack;
    this.subscribedAt = at;
    this.handler = row[6];
    this.#runtimeName = row[3];
    this.#flags = row[5];
    this.wildcard = !!(row[5] & wire.FLAG_WILDCARD);
  }

  get name(): string {
    return this.named ? this.#runtimeName : subscriberName(this.#runtimeName, this.stack);
  }
  get named(): boolean {
    return !!(this.#flags & wire.FLAG_NAMED);
  }
  get adopted(): boolean {
    return !!(this.#flags & wire.FLAG_ADOPTED);
  }
  get schedule(): SubscriptionRecord['schedule'] {
    if (this.#flags & wire.FLAG_UI) return 'ui';
    return this.#flags & wire.FLAG_BACKGROUND ? 'background' : 'sync';
  }
}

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
    const stacks = this.#readStacks(batch);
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
      for (const row of rows.get(id) ?? []) readDelivery(publish, row, subscriptions, stacks);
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
      publish.droppedDeliveries = row[10];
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

  /** Lets go of what the store no longer holds. Both maps are in order of arrival, oldest first. */
  release(): void {
    const oldest = this.#store.publishes[0];
    for (const [id, publish] of this.#publishes) {
      if (
        oldest &&
        (publish.time > oldest.time || (publish.time === oldest.time && publish.id >= oldest.id))
      ) {
        break;
      }
      this.#publishes.delete(id);
    }
    if (this.#subscriptions.size > this.#store.subscriptions.size * 2) this.#releaseSubscriptions();
  }

  retain(buses: ReadonlySet<BusRecord>): void {
    for (const [id, bus] of this.#buses) if (!buses.has(bus)) this.#buses.delete(id);
    this.#releaseSubscriptions();
  }

  #releaseSubscriptions(): void {
    for (const [id, subscription] of this.#subscriptions) {
      if (!this.#store.subscriptions.has(subscription)) this.#subscriptions.delete(id);
    }
  }

  #forgetEnded(): void {
    this.#subscriptions.clear();
    this.#left = false;
  }

  #readStacks(batch: CheckedBatch): Map<number, StackRecord> {
    const { sites } = this.#store;
    const frames = new Map<number, SiteRecord>();
    for (const row of batch.frames) {
      const frame =
        row.length === 2
          ? parseFrame(row[1])
          : {
              name: row[1],
              url: row[2],
              line: row[3],
              column: row[4],
              ...(row[5] && { hash: row[5] }),
              ...(row[6] && { hostText: row[6] }),
            };
      if (frame) frames.set(row[0], sites.generated(frame, this.#pageUrl));
    }
    const stacks = new Map([[0, EMPTY_STACK]]);
    for (const [id, ...ids] of batch.stacks) {
      stacks.set(id, sites.stack(ids.flatMap((frame) => frames.get(frame) ?? [])));
    }
    return stacks;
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
      if (!known && !this.#store.acceptsSubscriptions) continue;
      const since = batch.origin + milliseconds(row[7]);
      const subscription =
        known ?? new LiveSubscription(this.#store, row, this.#buses.get(row[1])!, stacks.get(row[4])!, since);
      const ends = row[8] >= 0 && subscription.unsubscribedAt === undefined;
      if (ends) this.#store.endSubscription(subscription, batch.origin + milliseconds(row[8]));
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
    const publish = newPublish(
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
