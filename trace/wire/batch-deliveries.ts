import { newDelivery } from '../store/new-records.ts';
import type { DeliveryRecord, PublishRecord, SubscriptionRecord } from '../store/records.ts';
import type { StoreStep } from '../store/trace-store.ts';
import { errorWeight } from '../store/weights.ts';
import type { DecodedDelivery } from './decode-rows.ts';
import type { StackLookup } from './read-stacks.ts';

/** The deliveries of one batch, which each publish takes in its turn. */
export class BatchDeliveries {
  readonly #byPublish = new Map<number, DecodedDelivery[]>();
  readonly #subscriptions: ReadonlyMap<number, SubscriptionRecord>;
  readonly #stackOf: StackLookup;

  constructor(
    deliveries: readonly DecodedDelivery[],
    subscriptions: ReadonlyMap<number, SubscriptionRecord>,
    stackOf: StackLookup,
  ) {
    this.#subscriptions = subscriptions;
    this.#stackOf = stackOf;
    for (const delivery of deliveries) {
      const group = this.#byPublish.get(delivery.publishId);
      if (group) group.push(delivery);
      else this.#byPublish.set(delivery.publishId, [delivery]);
    }
  }

  get publishIds(): Iterable<number> {
    return this.#byPublish.keys();
  }

  /** Adds or updates the deliveries of `publish`, whose id in the source is `publishId`, and counts them in `step`. */
  applyTo(publish: PublishRecord, publishId: number, step: StoreStep): void {
    const countBefore = publish.deliveries.length;
    for (const decoded of this.#byPublish.get(publishId) ?? []) {
      const delivery = publish.deliveries[decoded.index] ?? this.#add(publish, decoded);
      if (!delivery) continue;
      const weightBefore = errorWeight(delivery);
      this.#update(delivery, decoded);
      step.errorWeight = (step.errorWeight ?? 0) + errorWeight(delivery) - weightBefore;
    }
    const added = publish.deliveries.length - countBefore;
    if (added === 0) return;
    step.deliveries += added;
    // An array grown by pushing keeps room for 17 elements.
    publish.deliveries = publish.deliveries.slice();
  }

  /** How many deliveries the batch shows `publish` to have, beyond those that it could take. */
  missingFrom(publish: PublishRecord, publishId: number): number {
    const last = this.#byPublish.get(publishId)?.at(-1);
    if (!last) return 0;
    return Math.max(0, last.index + 1 - publish.deliveries.length);
  }

  #add(publish: PublishRecord, decoded: DecodedDelivery): DeliveryRecord | undefined {
    const subscription = this.#subscriptions.get(decoded.subscriptionId);
    // An index beyond the next one follows a batch that was lost.
    if (!subscription || decoded.index > publish.deliveries.length) return undefined;
    // A parent topic or a base class shows itself only by what it receives.
    if (subscription.event.runtimeName !== publish.event.runtimeName) subscription.wildcard = true;
    const delivery = newDelivery(publish, subscription);
    publish.deliveries.push(delivery);
    return delivery;
  }

  #update(delivery: DeliveryRecord, decoded: DecodedDelivery): void {
    const { state, error } = decoded;
    const pending = state === 'queued' || state === 'running' || state === 'awaiting';
    delivery.outcome = pending ? 'pending' : state;
    delivery.phase = pending ? state : undefined;
    delivery.wait = decoded.wait ?? 0;
    delivery.duration = decoded.duration ?? 0;
    delivery.selfTime = decoded.selfTime ?? 0;
    delivery.settledAfter = decoded.settledAfter;
    if (error)
      delivery.error = { name: error.name, message: error.message, stack: this.#stackOf(error.stackId) };
  }
}
