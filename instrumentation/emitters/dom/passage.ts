/** One dispatch of an event is one publish, however many traced targets it passes. */
import { platform } from '../../capture/class-of.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { beginPublish, endPublish, pausePublish, resumePublish } from '../../recorder/publish.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Bus, Publish, Subscription } from '../../recorder/records.ts';
import { checkLateness } from '../advice/too-late.ts';
import { runSubscriber } from '../app-call.ts';
import { eventName } from '../event-name.ts';
import { isFunction, type Method } from '../members.ts';

/** A listener as it was added to one target. */
export interface Registration {
  readonly bus: Bus;
  readonly listener: object;
  /** What the platform holds in the listener's place. */
  readonly wrapper: Method;
  readonly subscription: Subscription | undefined;
}

/** An event on its way. A traced `dispatchEvent` ends its publish itself; for any other, each listener does. */
type Passage =
  | { readonly origin: 'traced'; readonly publish: Publish | undefined }
  | {
      readonly origin: 'untraced';
      readonly publish: Publish | undefined;
      readonly served: WeakSet<Registration>;
    };

interface DispatchCall {
  readonly bus: Bus;
  readonly event: object;
  readonly site: Method;
  /** The event may reach listeners that tracing cannot see. */
  readonly blind: boolean;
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
  Boolean(platform('Event', 'eventPhase', event)) || passages.get(event)?.origin === 'traced';

function begin(bus: Bus, event: object, site: Method): Publish | undefined {
  const name = eventName(typeOf(event));
  return recorder.settings.isCaptured(name) ? beginPublish(bus, name, [event], site) : undefined;
}

export function duringDispatch<T>({ bus, event, site, blind }: DispatchCall, run: () => T): T {
  const publish = begin(bus, event, site);
  passages.set(event, { origin: 'traced', publish });
  try {
    return run();
  } finally {
    passages.delete(event);
    if (publish) endPublish(publish, blind);
    if (publish && blind)
      checkLateness(publish, { self: undefined, line: 'traceEmitter(EventTarget.prototype)' });
  }
}

/** An event from the browser or from an untraced target becomes a publish when it first reaches a traced listener. */
function enterPassage(registration: Registration, event: object): Passage {
  const known = passages.get(event);
  if (known?.origin === 'traced') return known;
  // A listener is called once in a dispatch, so a second call means that the event was dispatched again.
  if (known && !known.served.has(registration)) {
    if (known.publish) resumePublish(known.publish);
    known.served.add(registration);
    return known;
  }
  const publish = begin(registration.bus, event, registration.wrapper);
  const passage: Passage = { origin: 'untraced', publish, served: new WeakSet([registration]) };
  passages.set(event, passage);
  return passage;
}

/** The platform has called a listener's wrapper. */
export function deliverEvent(registration: Registration, self: unknown, event: object): unknown {
  const { listener, subscription } = registration;
  const { origin, publish } = enterPassage(registration, event);
  try {
    const handler: unknown = isFunction(listener) ? listener : Reflect.get(listener, 'handleEvent');
    if (!isFunction(handler)) return undefined;
    const delivery = publish ? addDelivery(publish, subscription, 'queued') : undefined;
    return runSubscriber(delivery, handler, handler === listener ? self : listener, [event]);
  } finally {
    if (publish && origin === 'untraced') pausePublish(publish);
  }
}
