/** What records count for against the store's limits, roughly in characters. */
import type { DeliveryRecord, PublishRecord, SubscriptionRecord } from './records.ts';

export const DELIVERY_WEIGHT = 100;
/** A name, site, stack, bus or subscription, apart from its text. */
export const RECORD_WEIGHT = 200;

export const errorWeight = (delivery: DeliveryRecord | undefined): number =>
  delivery?.error ? delivery.error.name.length + delivery.error.message.length : 0;

export function publishWeight({ payload, deliveries }: PublishRecord): number {
  let weight = payload.length;
  for (const delivery of deliveries) weight += DELIVERY_WEIGHT + errorWeight(delivery);
  return weight;
}

/** A live subscription's `name` changes as its site resolves, and may hide a longer one that it holds. */
export const subscriptionWeight = (subscription: SubscriptionRecord & { nameLength?: number }): number =>
  RECORD_WEIGHT + (subscription.nameLength ?? subscription.name.length);
