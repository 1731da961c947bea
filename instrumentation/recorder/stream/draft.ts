import { PROTOCOL } from '../../../trace/wire/protocol.ts';
import type { AppClock } from '../app-clock.ts';
import { now, origin } from '../clock.ts';
import type {
  Bus,
  Delivery,
  Drafted,
  FailedUnsubscribe,
  Interaction,
  Publish,
  SentMessage,
  Stack,
  Subscription,
  ThinnedCalls,
  ThinnedRun,
} from '../records.ts';
import type { Settings } from '../settings.ts';
import { describeContext } from './describe-context.ts';
import { type BatchHeader, emptyTables, encodeBatch } from './encode-batch.ts';
import { randomId } from './hub.ts';

/** About the characters that each kind of record takes in a batch, apart from a payload or a message. */
const SIZES = {
  frame: 200,
  stack: 50,
  bus: 40,
  subscription: 70,
  publish: 60,
  delivery: 30,
  interaction: 50,
  run: 80,
  calls: 20,
};

/**
 * The batch being written. Adding a record adds all that it mentions. It holds the records themselves, so a change
 * before it is encoded is free; after that, adding the record again sends it again.
 */
export class Draft {
  /** Tells this copy of the library from all others. */
  readonly source = randomId();
  /** Publishes so far, kept or not. */
  total = 0;
  /** How many of them `clearTrace()` discarded. */
  cleared = 0;
  /** How many of them are only counted, in runs. */
  thinned = 0;
  /** Kept publishes that are still to get their stack. */
  lateStacks = 0;
  /** The part of `size` that libraries' runs take. */
  librarySize = 0;
  readonly #settings: Settings;
  readonly #clock: AppClock;
  #tables = emptyTables();
  #size = 0;
  #number = 1;

  constructor(settings: Settings, clock: AppClock) {
    this.#clock = clock;
    this.#settings = settings;
  }

  /** Roughly its length as JSON. */
  get size(): number {
    return this.#size;
  }

  /** The part of `size` that defines frames and stacks. */
  get framesSize(): number {
    return this.#tables.frames.length * SIZES.frame + this.#tables.stacks.length * SIZES.stack;
  }

  has(record: Drafted): boolean {
    return record.draftedIn === this.#number;
  }

  addSubscription(subscription: Subscription): void {
    this.#addStack(subscription.ending?.stack);
    if (this.has(subscription)) return;
    this.#addBus(subscription.bus);
    this.#addStack(subscription.stack);
    this.#add(this.#tables.subscriptions, subscription, SIZES.subscription);
  }

  /** Does nothing for one that is not kept, and nor does `addDelivery`. */
  addPublish(publish: Publish): void {
    if (publish.fate?.state !== 'kept') return;
    this.#addStack(publish.stack);
    publish.unreached?.forEach(({ subscription }) => this.addSubscription(subscription));
    if (this.has(publish)) return;
    this.#addBus(publish.bus);
    this.addInteraction(publish.interaction);
    this.#add(this.#tables.publishes, publish, SIZES.publish + publish.fate.payload.size);
  }

  addMessage(message: SentMessage): void {
    this.addInteraction(message.interaction);
    this.#add(this.#tables.messages, message, SIZES.publish);
  }

  addFailure(failure: FailedUnsubscribe): void {
    this.#addBus(failure.bus);
    this.#addStack(failure.stack);
    if (failure.lookAlike) this.addSubscription(failure.lookAlike.subscription);
    this.#add(this.#tables.failedUnsubscribes, failure, SIZES.subscription);
  }

  addRun(run: ThinnedRun): void {
    const before = this.#size;
    this.#addBus(run.bus);
    this.#add(this.#tables.thinned, run, SIZES.run);
    if (run.extras?.library) this.librarySize += this.#size - before;
  }

  /** `run` is in this draft. */
  addCalls(run: ThinnedRun, subscription: Subscription, calls: ThinnedCalls): void {
    this.addSubscription(subscription);
    run.calls.set(subscription, calls);
    this.#size += SIZES.calls;
  }

  addDelivery(delivery: Delivery): void {
    if (delivery.publish.fate?.state !== 'kept') return;
    if (delivery.error) {
      this.#addStack(delivery.error.stack);
      this.#size += delivery.error.message.length;
    }
    if (this.has(delivery)) return;
    this.addSubscription(delivery.subscription);
    this.#add(this.#tables.deliveries, delivery, SIZES.delivery);
  }

  /** Writes the draft out and starts the next. */
  take(start: number, seq: number, live?: number[]): string {
    const header: BatchHeader = {
      protocol: PROTOCOL,
      source: this.source,
      seq,
      start,
      context: describeContext(this.#settings),
      origin: origin(),
      now: now(),
      total: this.total,
      cleared: this.cleared,
      overhead: this.#clock.overhead,
    };
    // First, so that the draft survives if this fails, as it does near a stack overflow.
    const text = encodeBatch(header, this.#tables, live);
    this.#tables = emptyTables();
    this.#number++;
    this.#size = this.librarySize = 0;
    return text;
  }

  addInteraction(interaction: Interaction | undefined): void {
    if (interaction && !this.has(interaction))
      this.#add(this.#tables.interactions, interaction, SIZES.interaction);
  }

  #addBus(bus: Bus): void {
    if (this.has(bus)) return;
    this.#addStack(bus.stack);
    this.#add(this.#tables.buses, bus, SIZES.bus);
  }

  #addStack(stack: Stack | undefined): void {
    if (!stack || this.has(stack)) return;
    for (const frame of stack.frames) {
      if (!this.has(frame)) this.#add(this.#tables.frames, frame, SIZES.frame);
    }
    this.#add(this.#tables.stacks, stack, SIZES.stack);
  }

  #add<Record extends Drafted>(table: Record[], record: Record, size: number): void {
    table.push(record);
    record.draftedIn = this.#number;
    this.#size += size;
  }
}
