import type { CauseVia } from '../format.ts';
import { delayAfter } from '../store/causes.ts';
import type { DeliveryRecord, EventRecord, TraceSource } from '../store/records.ts';

/** The publishes of one event that one subscriber led to off its stack, in one way. */
export interface LaterCause {
  /** The first of them. */
  readonly cause: DeliveryRecord;
  readonly event: EventRecord;
  readonly via: CauseVia;
  publishes: number;
  /** A sum. */
  delay: number;
}

/** The most publishes first. */
export function laterCausesOf({ publishes }: TraceSource): LaterCause[] {
  const groups = new Map<string, LaterCause>();
  for (const publish of publishes) {
    const { cause, causeVia: via, event } = publish;
    if (!cause || !via) continue;
    const key = `${cause.publish.event.id} ${event.id} ${via} ${cause.subscription.name}`;
    const group = groups.get(key) ?? { cause, event, via, publishes: 0, delay: 0 };
    group.publishes++;
    group.delay += delayAfter(cause, publish);
    groups.set(key, group);
  }
  return [...groups.values()].sort((a, b) => b.publishes - a.publishes);
}
