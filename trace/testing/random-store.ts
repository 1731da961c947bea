import type { Outcome } from '../format.ts';
import { setLaterCause } from '../store/causes.ts';
import { newDelivery, newPublish } from '../store/new-records.ts';
import type { DeliveryRecord, PublishRecord, StackRecord, SubscriptionRecord } from '../store/records.ts';
import { type StoreStep, TraceStore } from '../store/trace-store.ts';
import { EPOCH } from './build-trace.ts';

const NAMES = ['saved', 'changed', 'search', 'lost', 'cart:update', 'cart:updated'];
const OUTCOMES: Outcome[] = ['ok', 'ok', 'ok', 'ok', 'ok', 'ok', 'threw', 'filtered', 'pending'];

/** A seeded `roll` for a `RandomStore`. */
export function dice(seed: number): (below: number) => number {
  let state = seed * 7919;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** A live store under traffic with every kind of fault and of change. `roll(n)` gives a whole number below n. */
export class RandomStore {
  readonly store: TraceStore;
  readonly #roll: (below: number) => number;
  readonly #resolvers: (() => void)[] = [];
  readonly #buses;
  readonly #stacks: StackRecord[] = [];
  #step: Required<Omit<StoreStep, 'errorWeight'>> = emptyStep();
  #now = EPOCH;

  constructor(roll: (below: number) => number, capacity: number) {
    this.#roll = roll;
    this.store = new TraceStore({
      capacity,
      resolve: ({ line }) =>
        new Promise((resolve) => {
          const site = { name: `Part${line % 3}.run`, file: `src/${line}.ts`, line, column: 1, mapped: true };
          this.#resolvers.push(() => resolve({ ...site, library: line % 3 === 0 }));
        }),
    });
    const context = this.store.addContext({
      kind: 'page',
      url: 'http://app/',
      timerResolution: 0.1,
      enabled: true,
    });
    const type = this.store.events.busType('emitter', 'Bus', null, 0);
    this.#buses = [this.store.addBus(context, type), this.store.addBus(context, type)];
    for (let count = 0; count < 3; count++) this.#addStack();
  }

  async change(): Promise<void> {
    if (this.#oneIn(40)) return this.store.clear();
    if (this.#oneIn(4)) return this.settle();
    this.#step = emptyStep();
    if (this.#oneIn(3)) this.#addStack();
    for (let count = this.#roll(4); count > 0; count--) this.#subscribe();
    for (let count = this.#roll(3); count > 0; count--) this.#update();
    if (this.#oneIn(3)) this.#unsubscribe();
    for (let count = this.#roll(3); count > 0; count--) this.#burst();
    if (this.#oneIn(5)) this.#thin();
    this.store.commit(this.#step);
  }

  /** Resolves the sites that wait. */
  settle(): Promise<void> {
    for (const resolve of this.#resolvers.splice(0)) resolve();
    return this.store.settled();
  }

  #oneIn(count: number): boolean {
    return this.#roll(count) === 0;
  }

  #pick<Each>(items: readonly Each[]): Each {
    return items[this.#roll(items.length || 1)]!;
  }

  #channel(names = NAMES) {
    const bus = this.#buses[this.#oneIn(5) ? 1 : 0]!;
    return { bus, event: this.store.events.event(bus.type, this.#pick(names)) };
  }

  #addStack(): void {
    const frame = { name: 'run', url: 'http://app/main.js', line: this.#stacks.length + 1, column: 1 };
    this.#stacks.push(this.store.sites.stack([this.store.sites.generated(frame, 'http://app/')]));
  }

  #live(): SubscriptionRecord[] {
    return [...this.store.subscriptions].filter(({ unsubscribedAt }) => unsubscribedAt === undefined);
  }

  #subscribe(): void {
    const stack = this.#pick(this.#stacks);
    const common = { ...this.#channel(['saved', 'changed', 'search', 'cart:updated']), stack, named: false };
    for (let copies = this.#pick([1, 1, 2]); copies > 0; copies--) {
      this.#step.subscriptions.push({
        ...common,
        id: this.store.nextId(),
        get name() {
          return stack.site!.name;
        },
        subscribedAt: this.#now - this.#roll(20),
        unsubscribedAt: undefined,
        ending: undefined,
        owner: undefined,
        occasion: this.#oneIn(2) ? { serial: this.store.nextId(), name: 'changed' } : undefined,
        schedule: 'sync',
        handler: 0,
        wildcard: false,
        adopted: false,
        stackAssumed: false,
      });
    }
  }

  #unsubscribe(): void {
    const subscription: SubscriptionRecord | undefined = this.#pick(this.#live());
    if (!subscription) return;
    subscription.ending = { by: this.#pick(['listener', 'event'] as const), stack: this.#pick(this.#stacks) };
    this.store.endSubscription(subscription, this.#now);
    this.#step.subscriptions.push(subscription);
  }

  #run(delivery: DeliveryRecord): void {
    delivery.outcome = this.#pick(OUTCOMES);
    delivery.duration = delivery.selfTime = this.#oneIn(60) ? 40 : this.#roll(30) / 10;
    delivery.settledAfter = this.#pick([undefined, undefined, 3, 50, 900]);
  }

  #update(): void {
    const publish: PublishRecord | undefined = this.#pick(this.store.publishes);
    if (!publish || this.#step.updated.includes(publish)) return;
    this.#step.updated.push(publish);
    const subscription: SubscriptionRecord | undefined = this.#pick(this.#live());
    if (subscription && this.#oneIn(2)) publish.deliveries.push(newDelivery(publish, subscription));
    for (const delivery of publish.deliveries) if (delivery.outcome === 'pending') this.#run(delivery);
    const sender = this.store.publishes.findLast(({ time }) => time < publish.time)?.deliveries[0];
    if (sender && !publish.cause) setLaterCause(publish, sender, 'message');
  }

  #burst(): void {
    const channels = this.#oneIn(3) ? [this.#channel(), this.#channel()] : [this.#channel(NAMES.slice(0, 5))];
    const [gap, late, stack] = [
      this.#pick([0, 1, 1, 3]),
      this.#pick([0, 0, 0, 30]),
      this.#pick(this.#stacks),
    ];
    const chainLength = this.#pick([1, 1, 7]);
    const live = this.#live();
    let cause: DeliveryRecord | undefined;
    this.#now += this.#pick([0, 5, 5, 1200]);
    for (let left = this.#pick([1, 3, 20, 20, 60, 520]); left > 0; left--) {
      const { bus, event } = channels[left % channels.length]!;
      this.#now += gap;
      const fields = {
        id: this.store.nextId(),
        bus,
        event,
        stack,
        time: this.#now - late,
        payload: `${this.#roll(2)}`,
      };
      const publish = newPublish(fields, left % chainLength === 0 ? null : (cause ?? null));
      publish.duration = 0;
      const listeners = live.filter((each) => each.bus === bus && each.event === event).slice(0, 2);
      publish.deliveries = listeners.map((each) => newDelivery(publish, each));
      for (const delivery of publish.deliveries) this.#run(delivery);
      if (live[0] && this.#oneIn(100))
        publish.unreached = [{ subscription: this.#pick(live), lacks: 'bubbles' }];
      [cause] = publish.deliveries;
      this.#step.added.push(publish);
    }
  }

  #thin(): void {
    const count = this.#pick([5, 300, 700]);
    const span = { start: this.#now - this.#roll(300), end: this.#now + this.#roll(900) };
    this.#step.runs.push({
      ...this.#channel(),
      ...span,
      count,
      unheard: count,
      severalBuses: false,
      blind: false,
      calls: [],
    });
  }
}

const emptyStep = () => ({ added: [], updated: [], subscriptions: [], deliveries: 0, runs: [] });
