import type { DeliveryRecord, PublishRecord, SubscriptionRecord } from './records.ts';

/** Every writer starts from this one literal, so that all deliveries share a shape in the engine. */
export const newDelivery = (publish: PublishRecord, subscription: SubscriptionRecord): DeliveryRecord => ({
  publish,
  subscription,
  wait: 0,
  duration: 0,
  selfTime: 0,
  settledAfter: undefined,
  outcome: 'pending',
  phase: undefined,
  error: undefined,
});

type PublishFields = Pick<PublishRecord, 'id' | 'event' | 'bus' | 'time' | 'stack' | 'payload'>;

/** Makes a publish and lists it among the effects of its cause. */
export function newPublish(fields: PublishFields, cause: DeliveryRecord | null): PublishRecord {
  const publish: PublishRecord = {
    id: fields.id,
    event: fields.event,
    bus: fields.bus,
    time: fields.time,
    stack: fields.stack,
    payload: fields.payload,
    copiedLate: false,
    cause,
    interaction: undefined,
    causeMissing: false,
    depth: cause ? cause.publish.depth + 1 : 0,
    effects: undefined,
    deliveries: [],
    duration: undefined,
    untraced: undefined,
    droppedDeliveries: 0,
    unreached: undefined,
  };
  if (cause) (cause.publish.effects ??= []).push(publish);
  return publish;
}
