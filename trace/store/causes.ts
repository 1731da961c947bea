/** A cause is either on the stack, so that the effect lies inside it, or came earlier and has a `causeVia`. */
import type { CauseVia } from '../format.ts';
import type { DeliveryRecord, PublishRecord } from './records.ts';

/** The delivery that a publish lies inside. */
export const enclosingDelivery = ({ cause, causeVia }: PublishRecord): DeliveryRecord | null =>
  causeVia ? null : cause;

/** Those inside it, then the later ones. */
export function allEffects({ effects = [], laterEffects }: PublishRecord): readonly PublishRecord[] {
  return laterEffects ? effects.concat(laterEffects) : effects;
}

/** From the return of its cause to the publish. Another thread may be quicker than that, which counts as no delay. */
export function delayAfter({ publish, wait, duration }: DeliveryRecord, effect: PublishRecord): number {
  return Math.max(0, effect.time - (publish.time + wait + duration));
}

/** `cause` is null if it is not in the store. */
export function setLaterCause(effect: PublishRecord, cause: DeliveryRecord | null, via: CauseVia): void {
  effect.cause = cause;
  effect.causeVia = via;
  effect.causeMissing = cause === null;
  if (!cause) return;
  cause.publish.laterEffects ??= [];
  cause.publish.laterEffects.push(effect);
}
