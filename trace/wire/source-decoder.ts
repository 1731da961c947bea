import { newPublish } from '../store/new-records.ts';
import type {
  BusRecord,
  ContextRecord,
  DeliveryRecord,
  InteractionRecord,
  PublishRecord,
  SubscriptionRecord,
  ThinnedRunRecord,
} from '../store/records.ts';
import type { StoreStep, TraceStore } from '../store/trace-store.ts';
import { BatchDeliveries } from './batch-deliveries.ts';
import type { DecodedCause, DecodedPublish, DecodedRun, DecodedSubscription } from './decode-rows.ts';
import { LiveSubscription } from './live-subscription.ts';
import type { MessageJoin } from './message-join.ts';
import type { CheckedBatch } from './parse-batch.ts';
import { OWN_LINE } from './protocol.ts';
import { PublishLedger } from './publish-ledger.ts';
import { readStacks, type StackLookup } from './read-stacks.ts';
import { StreamPosition } from './stream-position.ts';

const SUBSCRIPTIONS_LEFT_OUT =
  'It has more subscriptions than a trace holds. Later ones and their deliveries are left out.';

/** For the publishes that an interaction leads to after its own batch. */
const REMEMBERED_INTERACTIONS = 1000;

/** With the source's id for it, so that it can be let go the moment the store drops it. */
type ReadPublish = PublishRecord & { wireId?: number };

/** What the steps of reading one batch share. */
interface Reading {
  readonly batch: CheckedBatch;
  readonly stackOf: StackLookup;
  readonly deliveries: BatchDeliveries;
  /** Publishes of earlier batches that this one changes. */
  readonly updated: Set<PublishRecord>;
  readonly step: StoreStep;
}

const emptyStep = (): StoreStep => ({ added: [], updated: [], subscriptions: [], deliveries: 0 });

/** Turns the batches of one copy of the library into the store's records, and remembers what its ids stand for. */
export class SourceDecoder {
  readonly position = new StreamPosition();
  readonly context: ContextRecord;
  readonly #store: TraceStore;
  readonly #messages: MessageJoin;
  readonly #pageUrl: string;
  readonly #buses = new Map<number, BusRecord>();
  readonly #subscriptions = new Map<number, SubscriptionRecord>();
  readonly #publishes = new Map<number, PublishRecord>();
  /** Oldest first. */
  readonly #interactions = new Map<number, InteractionRecord>();
  readonly #ledger: PublishLedger;
  /** Subscriptions that were ended here because their page went away, which a cached page undoes. */
  #left: readonly SubscriptionRecord[] = [];
  #lastHeardAt = 0;

  constructor(store: TraceStore, context: ContextRecord, pageUrl: string, messages: MessageJoin) {
    this.#messages = messages;
    this.#pageUrl = pageUrl;
    this.#store = store;
    this.context = context;
    this.#ledger = new PublishLedger(store);
  }

  /** While `paused`, new publishes are counted and not kept. */
  decode(batch: CheckedBatch, paused: boolean): StoreStep {
    const stackOf = readStacks(batch, this.#store.sites, this.#pageUrl);
    const deliveries = new BatchDeliveries(batch.deliveries, this.#subscriptions, stackOf);
    const reading: Reading = { batch, stackOf, deliveries, updated: new Set(), step: emptyStep() };

    this.#readBuses(reading);
    this.#readSubscriptions(reading);
    this.#readFailures(reading);
    this.#readInteractions(reading);
    // A cause is a delivery, so each publish takes its deliveries before any later publish is read.
    this.#readDeliveriesOfEarlierPublishes(reading);
    const newPublishes = this.#readPublishes(reading, paused);
    this.#readMessages(reading);
    const arrived = batch.thinned.reduce((sum, { count }) => sum + count, newPublishes);
    this.#ledger.enter(batch, arrived);
    if (paused) this.#store.unrecorded += arrived;
    else reading.step.runs = batch.thinned.map((run) => this.#readRun(run));
    if (batch.live) this.#matchSnapshot(batch.live, reading);
    this.#lastHeardAt = Math.max(this.#lastHeardAt, batch.sentAt);
    for (const publish of reading.step.added) reading.updated.delete(publish);
    return { ...reading.step, updated: [...reading.updated] };
  }

  get hasLeft(): boolean {
    return this.#left.length > 0;
  }

  /** The context is gone, and its subscriptions with it. `time` is by the reader's clock, which may be behind. */
  leave(time: number): StoreStep {
    const step = emptyStep();
    this.#endAllBut(new Set(), Math.max(time, this.#lastHeardAt), step);
    this.#left = [...this.#left, ...step.subscriptions];
    return step;
  }

  /** Undoes `leave`. Subscriptions that the store has let go meanwhile come again with the page's snapshot. */
  resume(): StoreStep {
    const step = emptyStep();
    this.#forgetDropped();
    this.#revive(this.#left, step);
    this.#left = [];
    return step;
  }

  /** Lets go of a publish that the store dropped, if it is this source's. */
  forget(publish: ReadPublish): void {
    const { wireId } = publish;
    if (wireId !== undefined && this.#publishes.get(wireId) === publish) this.#publishes.delete(wireId);
  }

  forgetPublishes(): void {
    this.#publishes.clear();
    this.#ledger.forgetLosses();
  }

  retain(buses: ReadonlySet<BusRecord>): void {
    for (const [id, bus] of this.#buses) if (!buses.has(bus)) this.#buses.delete(id);
    this.#left = this.#left.filter((subscription) => this.#store.subscriptions.has(subscription));
    this.#forgetDropped();
  }

  #forgetDropped(): void {
    for (const [id, subscription] of this.#subscriptions) {
      if (!this.#store.subscriptions.has(subscription)) this.#subscriptions.delete(id);
    }
  }

  #readBuses({ batch, stackOf }: Reading): void {
    for (const { id, name, classStackId, nth, extras } of batch.buses) {
      if (!this.#buses.has(id)) {
        const site = stackOf(classStackId).sites[0] ?? null;
        const type = this.#store.events.busType(nth === 0 ? 'emitter' : 'event', name, site, nth);
        this.#buses.set(id, this.#store.addBus(this.context, type));
      }
      Object.assign(this.#buses.get(id)!, extras);
    }
  }

  #readFailures({ batch, stackOf, step }: Reading): void {
    for (const { busId, event, time, stackId, name, handlerId, lookAlike } of batch.failedUnsubscribes) {
      const bus = this.#buses.get(busId)!;
      const subscription = lookAlike && this.#subscriptions.get(lookAlike.subscriptionId);
      if (subscription) step.subscriptions.push(subscription);
      this.#store.addFailedUnsubscribe({
        event: this.#store.events.event(bus.type, event),
        bus,
        time,
        stack: stackOf(stackId),
        name,
        handler: handlerId,
        lookAlike: lookAlike && subscription && { subscription, likeness: lookAlike.likeness },
      });
    }
  }

  #readInteractions({ batch }: Reading): void {
    for (const id of this.#interactions.keys()) {
      if (this.#interactions.size <= REMEMBERED_INTERACTIONS) break;
      this.#interactions.delete(id);
    }
    for (const { id, ...fields } of batch.interactions) {
      const known = this.#interactions.get(id);
      if (known) known.libraryTime = fields.libraryTime;
      else this.#interactions.set(id, { ...fields, id: this.#store.nextId(), context: this.context });
    }
  }

  #readSubscriptions({ batch, stackOf, step }: Reading): void {
    for (const decoded of batch.subscriptions) {
      const known = this.#subscriptions.get(decoded.id);
      if (!known && !this.#store.acceptsSubscriptions) {
        this.context.note = SUBSCRIPTIONS_LEFT_OUT;
        continue;
      }
      const subscription = known ?? this.#addSubscription(decoded, stackOf);
      const { unsubscribedAt } = decoded;
      const ends = unsubscribedAt !== undefined && subscription.unsubscribedAt === undefined;
      if (ends) this.#end(subscription, unsubscribedAt);
      if (decoded.ending)
        subscription.ending = { by: decoded.ending.by, stack: stackOf(decoded.ending.stackId) };
      Object.assign(subscription, decoded.extras);
      if (ends || !known) step.subscriptions.push(subscription);
    }
  }

  #addSubscription(decoded: DecodedSubscription, stackOf: StackLookup): SubscriptionRecord {
    const bus = this.#buses.get(decoded.busId)!;
    const subscription = new LiveSubscription(this.#store, decoded, bus, stackOf(decoded.stackId));
    this.#subscriptions.set(decoded.id, subscription);
    return subscription;
  }

  #readDeliveriesOfEarlierPublishes({ deliveries, updated, step }: Reading): void {
    for (const id of deliveries.publishIds) {
      const publish = this.#publishes.get(id);
      if (!publish) continue;
      deliveries.applyTo(publish, id, step);
      updated.add(publish);
    }
  }

  /** Returns how many of the batch's publishes are new, kept or not. */
  #readPublishes(reading: Reading, paused: boolean): number {
    let newPublishes = 0;
    for (const decoded of reading.batch.publishes) {
      const known = this.#publishes.get(decoded.id);
      const accountedFor = decoded.id <= this.#ledger.total;
      if (known) {
        updatePublish(known, decoded, reading);
        if (accountedFor) reading.updated.add(known);
      } else if (!accountedFor) {
        newPublishes++;
        if (!paused) this.#addPublish(decoded, reading);
      }
    }
    return newPublishes;
  }

  #addPublish(decoded: DecodedPublish, reading: Reading): void {
    const { stackOf, deliveries, step } = reading;
    const bus = this.#buses.get(decoded.busId)!;
    const cause = decoded.cause ? this.#deliveryAt(decoded.cause) : null;
    const publish: ReadPublish = newPublish(
      {
        id: this.#store.nextId(),
        event: this.#store.events.event(bus.type, decoded.event),
        bus,
        // The page may move its origin when the wall clock is set back; an effect still follows its cause.
        time: Math.max(decoded.time, cause?.publish.time ?? 0),
        stack: stackOf(decoded.stackId),
        payload: JSON.stringify(decoded.payload),
      },
      cause,
      decoded.cause && decoded.isInherited ? 'async' : undefined,
    );
    publish.causeMissing = decoded.cause !== undefined && cause === null;
    // A context does not know of an interaction that reached it by a message.
    publish.interaction = this.#interactionOf(decoded) ?? cause?.publish.interaction;
    publish.unreached = decoded.unreached?.flatMap(({ subscriptionId, lacks }) => {
      const subscription = this.#subscriptions.get(subscriptionId);
      return subscription ? [{ subscription, lacks }] : [];
    });
    publish.wireId = decoded.id;
    this.#store.payloadClasses.name(publish, this.#pageUrl);
    this.#publishes.set(decoded.id, publish);
    deliveries.applyTo(publish, decoded.id, step);
    updatePublish(publish, decoded, reading);
    step.added.push(publish);
    if (decoded.message !== undefined && !decoded.cause)
      this.#messages.addReceipt(fullKey(decoded.message, reading.batch), publish, reading.updated);
  }

  #readMessages({ batch, updated }: Reading): void {
    // Of the rows with one key, only the last counts.
    for (const message of new Map(batch.messages.map((each) => [each.key, each])).values()) {
      const { key, time, cause, after } = message;
      const sender = {
        time,
        findCause: cause && this.#deliveryAt.bind(this, cause),
        interaction: this.#interactionOf(message),
        after: after === undefined ? undefined : fullKey(after, batch),
      };
      this.#messages.addSender(fullKey(key, batch), sender, updated);
    }
  }

  #deliveryAt({ publishId, deliveryIndex }: DecodedCause): DeliveryRecord | null {
    return this.#publishes.get(publishId)?.deliveries[deliveryIndex] ?? null;
  }

  #interactionOf({ interactionId }: Pick<DecodedPublish, 'interactionId'>): InteractionRecord | undefined {
    return interactionId === undefined ? undefined : this.#interactions.get(interactionId);
  }

  #readRun({ busId, event: name, calls: decodedCalls, ...fields }: DecodedRun): ThinnedRunRecord {
    const bus = this.#buses.get(busId)!;
    const calls = decodedCalls.flatMap(({ subscriptionId, ...sums }) => {
      const subscription = this.#subscriptions.get(subscriptionId);
      return subscription ? [{ subscription, ...sums }] : [];
    });
    // A parent topic or a base class shows itself only by what it receives.
    for (const { subscription } of calls) subscription.wildcard ||= subscription.event.runtimeName !== name;
    return { ...fields, bus, event: this.#store.events.event(bus.type, name), calls };
  }

  /** An older library leaves out live subscriptions while it is switched off, so a later snapshot can undo an end. */
  #matchSnapshot(live: readonly number[], { batch, step }: Reading): void {
    this.#endAllBut(new Set(live), batch.sentAt, step);
    const known = live.flatMap((id) => this.#subscriptions.get(id) ?? []);
    this.#revive(known, step);
  }

  #revive(subscriptions: readonly SubscriptionRecord[], step: StoreStep): void {
    const ended = subscriptions.filter(
      (each) => each.unsubscribedAt !== undefined && this.#store.subscriptions.has(each),
    );
    if (ended.length === 0) return;
    this.#store.resumeSubscriptions(ended);
    step.subscriptions = step.subscriptions.concat(ended);
  }

  #endAllBut(live: ReadonlySet<number>, time: number, step: StoreStep): void {
    for (const [id, subscription] of this.#subscriptions) {
      if (subscription.unsubscribedAt !== undefined || live.has(id)) continue;
      this.#end(subscription, time);
      step.subscriptions.push(subscription);
    }
  }

  #end(subscription: SubscriptionRecord, time: number): void {
    this.#store.endSubscription(subscription, Math.max(time, subscription.subscribedAt));
  }
}

const fullKey = (key: string, { line, source }: CheckedBatch): string =>
  key.startsWith(OWN_LINE) ? (line ?? source) + key.slice(OWN_LINE.length) : key;

/** Sets the fields that can change after a publish was first sent. */
function updatePublish(
  publish: PublishRecord,
  decoded: DecodedPublish,
  { stackOf, deliveries }: Reading,
): void {
  if (publish.stack.sites.length === 0) publish.stack = stackOf(decoded.stackId);
  if (decoded.extras) Object.assign(publish, decoded.extras);
  publish.copiedLate = decoded.copiedLate;
  publish.duration = decoded.duration;
  publish.untraced = decoded.untraced;
  publish.droppedDeliveries = decoded.droppedDeliveries + deliveries.missingFrom(publish, decoded.id);
}
