/** One dispatch of an event is one publish, however many traced targets it passes. */
import { QUEUED } from '../../../trace/wire/protocol.ts';
import { platform } from '../../capture/class-of.ts';
import type { Bus } from '../../recorder/bus.ts';
import { now } from '../../recorder/clock.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../../recorder/publish.ts';
import { isCaptured } from '../../recorder/settings.ts';
import type { Subscription } from '../../recorder/subscription.ts';
import type { Method } from '../adapter.ts';
import { isFunction, runSubscriber } from '../app-call.ts';
import { eventName } from '../event-name.ts';

/** A listener as it was added to one target. */
export interface Registration {
  readonly bus: Bus;
  readonly listener: object;
  /** What the platform holds in the listener's place. */
  readonly wrapper: Method;
  readonly subscription: Subscription | undefined;
}

interface Passage {
  readonly publish: Publish | undefined;
  /** Undefined while a traced `dispatchEvent` is under way, which ends the publish itself. */
  readonly served?: WeakSet<Registration>;
}

const passages = new WeakMap<object, Passage>();

/** Undefined for what is not an event. */
export function typeOf(event: unknown): string | undefined {
  try {
    return platform<string>('Event', 'type', event as object);
  } catch {
    return undefined;
  }
}

/** Such an event cannot be dispatched, and the platform says so. Node forgets the phase after one listener. */
export const isOnItsWay = (event: object): boolean =>
  !!platform('Event', 'eventPhase', event) || (passages.has(event) && !passages.get(event)!.served);

function begin(bus: Bus, event: object, site: Method): Publish | undefined {
  const name = eventName(typeOf(event));
  return isCaptured(name) ? beginPublish(bus, name, [event], site) : undefined;
}

/** `blind` says that the event may reach listeners that tracing cannot see. */
export function duringDispatch<T>(bus: Bus, event: object, site: Method, blind: boolean, run: () => T): T {
  const publish = begin(bus, event, site);
  passages.set(event, { publish });
  try {
    return run();
  } finally {
    passages.delete(event);
    if (publish) endPublish(publish, blind);
  }
}

/** An event from the browser or from an untraced target becomes a publish when it first reaches a traced listener. */
export function deliver(registration: Registration, self: unknown, event: object): unknown {
  const { bus, listener, wrapper, subscription } = registration;
  let passage = passages.get(event);
  // A listener is called once in a dispatch, so a second call means that the event was dispatched again.
  if (!passage || passage.served?.has(registration)) {
    passages.set(event, (passage = { publish: begin(bus, event, wrapper), served: new WeakSet() }));
  } else if (passage.served && passage.publish?.entered) passage.publish.entered = now();
  const { publish, served } = passage;
  served?.add(registration);
  try {
    const handler: unknown = isFunction(listener) ? listener : Reflect.get(listener, 'handleEvent');
    if (!isFunction(handler)) return undefined;
    const delivery = publish && addDelivery(publish, subscription, QUEUED);
    return runSubscriber(delivery, handler, handler === listener ? self : listener, [event]);
  } finally {
    if (publish && served) endPublish(publish, true);
  }
}
