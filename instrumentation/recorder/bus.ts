import { recorder } from './recorder.ts';
import type { Bus, BusType } from './records.ts';
import { endSubscription } from './subscription.ts';

/** A key of those objects that record their own traffic, which `traceEmitter` has to leave alone, in any copy. */
export const RECORDS_ITSELF = Symbol.for('pubscope.records-itself');

function endAll(bus: Bus): void {
  for (const subscription of bus.live) endSubscription(subscription);
}

/** The record of `target`, whose subscriptions end when that is collected. */
export function newBus(target: object, type: BusType): Bus {
  const bus = unwatchedBus(type);
  endWith(target, bus);
  return bus;
}

/** For buses that come in thousands, and often have no subscriber. Call `endWith` by the first subscription. */
export function unwatchedBus({ name, stack, nth, rules }: BusType): Bus {
  recorder.joinHub();
  return {
    id: recorder.nextId(),
    name: recorder.settings.redactName(name),
    stack,
    nth,
    rules,
    live: new Set(),
    draftedIn: undefined,
  };
}

/** Ends the subscriptions of `bus` when `target` is collected. */
export function endWith(target: object, bus: Bus): void {
  recorder.collectedBuses ??= new FinalizationRegistry(endAll);
  recorder.collectedBuses.register(target, bus);
}
