import type { BusRecord, StackRecord, SubscriptionRecord } from '../store/records.ts';
import { subscriberName } from '../store/subscriber-name.ts';
import type { TraceStore } from '../store/trace-store.ts';
import * as wire from './protocol.ts';

/** A subscription from a running page, whose name improves once its site has resolved. */
export class LiveSubscription implements SubscriptionRecord {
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

  get nameLength(): number {
    return this.#runtimeName.length;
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
