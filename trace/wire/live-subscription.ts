import type { BusRecord, StackRecord, SubscriptionRecord } from '../store/records.ts';
import { subscriberName } from '../store/subscriber-name.ts';
import type { TraceStore } from '../store/trace-store.ts';
import type { DecodedSubscription } from './decode-rows.ts';

/** A subscription from a running page, whose name improves once its site has resolved. */
export class LiveSubscription implements SubscriptionRecord {
  readonly id: number;
  readonly event: SubscriptionRecord['event'];
  readonly bus: BusRecord;
  readonly stack: StackRecord;
  readonly subscribedAt: number;
  readonly handler: number;
  readonly schedule: SubscriptionRecord['schedule'];
  readonly named: boolean;
  readonly adopted: boolean;
  readonly stackAssumed: boolean;
  unsubscribedAt: number | undefined = undefined;
  ending: SubscriptionRecord['ending'] = undefined;
  readonly owner: number | undefined;
  readonly occasion: SubscriptionRecord['occasion'];
  wildcard: boolean;
  readonly #runtimeName: string;

  constructor(store: TraceStore, decoded: DecodedSubscription, bus: BusRecord, stack: StackRecord) {
    this.id = store.nextId();
    this.event = store.events.event(bus.type, decoded.event);
    this.bus = bus;
    this.stack = store.sites.subscribing(stack);
    this.subscribedAt = decoded.subscribedAt;
    this.handler = decoded.handlerId ?? 0;
    this.schedule = decoded.schedule;
    this.named = decoded.named;
    this.adopted = decoded.adopted;
    this.stackAssumed = decoded.stackAssumed;
    this.owner = decoded.ownerId;
    this.occasion = decoded.occasion;
    this.wildcard = decoded.wildcard;
    this.#runtimeName = decoded.name;
  }

  get nameLength(): number {
    return this.#runtimeName.length;
  }
  get name(): string {
    return this.named
      ? this.#runtimeName
      : subscriberName(this.#runtimeName, this.stack.site, this.event.name);
  }
}
