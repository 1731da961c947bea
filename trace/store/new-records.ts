import type { CauseVia } from '../format.ts';
import { setLaterCause } from './causes.ts';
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
export function newPublish(
  fields: PublishFields,
  cause: DeliveryRecord | null,
  via?: CauseVia,
): PublishRecord {
  const publish: PublishRecord = {
    id: fields.id,
    event: fields.event,
    bus: fields.bus,
    time: fields.time,
    stack: fields.stack,
    payload: fields.payload,
    copiedLate: false,
    cause,
    causeVia: undefined,
    interaction: undefined,
    causeMissing: false,
    depth: cause && !via ? cause.publish.depth + 1 : 0,
    effects: undefined,
    laterEffects: undefined,
    deliveries: [],
    duration: undefined,
    untraced: undefined,
    droppedDeliveries: 0,
    unreached: undefined,
  };
  if (via) setLaterCause(publish, cause, via);
  else if (cause) (cause.publish.effects ??= []).push(publish);
  return publish;
}
