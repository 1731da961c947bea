/** One dispatch of an event is one publish, however many traced targets it passes. */
import { PANEL_KEY } from '../../../trace/wire/protocol.ts';
import { platform } from '../../capture/class-of.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish, pausePublish } from '../../recorder/publish.ts';
import type { Bus, Publish, Subscription } from '../../recorder/records.ts';
import { checkLateness } from '../advice/too-late.ts';
import { runSubscriber } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { beginIfCaptured, resumed } from '../try-publish.ts';
import { noteUnreached } from './unreached.ts';

/** A listener as it was added to one target. */
export interface Registration {
  readonly bus: Bus;
  readonly type: string;
  readonly listener: object;
  /** What the platform holds in the listener's place. */
  readonly wrapper: Method;
  readonly subscription: Subscription | undefined;
}

/** An event that is being dispatched. A traced `dispatchEvent` ends its publish itself; for any other, each listener does. */
type EventDispatch =
  | { readonly origin: 'traced'; readonly publish: Publish | undefined }
  | {
      readonly origin: 'untraced';
      readonly publish: Publish | undefined;
      readonly called: WeakSet<Registration>;
    };

interface DispatchCall {
  readonly bus: Bus;
  readonly target: object;
  readonly event: object;
  readonly site: Method;
  /** The event may reach listeners that tracing cannot see. */
  readonly blind: boolean;
}

const dispatches = new WeakMap<object, EventDispatch>();

/** The last bare value that each target delivered. */
const lastValues = new WeakMap<
  Bus,
  { type: string; token: unknown; publish: Publish; called: WeakSet<Registration> }
>();

/** Undefined for what is not an event. */
export function typeOf(event: unknown): string | undefined {
  try {
    return platform<string>('Event', 'type', event as object);
  } catch {
    return undefined;
  }
}

/** Such an event cannot be dispatched, and the platform says so. Node forgets the phase after one listener. */
export const isBeingDispatched = (event: object): boolean =>
  Boolean(platform('Event', 'eventPhase', event)) || dispatches.get(event)?.origin === 'traced';

/** Whether a script's `dispatchEvent` is delivering it, and its publish is being recorded. */
export function isDispatchRecorded(event: unknown): boolean {
  const dispatch = isObject(event) ? dispatches.get(event) : undefined;
  return dispatch?.origin === 'traced' && dispatch.publish !== undefined;
}

/** Whether it passes through the panel that is shown in the page, or comes from that panel's worker. */
function isPanelEvent(event: object): boolean {
  try {
    const path = Event.prototype.composedPath.call(event);
    return path.some((target) => Object.hasOwn(target, Symbol.for(PANEL_KEY)));
  } catch {
    // An event of an emulated DOM, which has no panel.
    return false;
  }
}

const begin = (bus: Bus, event: object, site: Method): Publish | undefined =>
  beginIfCaptured(bus, typeOf(event), [event], site);

export function duringDispatch<T>({ bus, target, event, site, blind }: DispatchCall, run: () => T): T {
  const publish = begin(bus, event, site);
  if (publish) noteUnreached(publish, target, event);
  dispatches.set(event, { origin: 'traced', publish });
  try {
    return run();
  } finally {
    dispatches.delete(event);
    if (publish) endPublish(publish, blind);
    if (publish && blind)
      checkLateness(publish, { self: undefined, line: 'traceEmitter(EventTarget.prototype)' });
  }
}

/** An event from the browser or from an untraced target becomes a publish when it first reaches a traced listener. */
function enterDispatch(registration: Registration, event: object): EventDispatch {
  const known = dispatches.get(event);
  if (known?.origin === 'traced') return known;
  // A listener is called once in a dispatch, so a second call means that the event was dispatched again.
  if (known && !known.called.has(registration)) {
    known.called.add(registration);
    return { ...known, publish: known.publish && resumed(known.publish) };
  }
  const publish = isPanelEvent(event) ? undefined : begin(registration.bus, event, registration.wrapper);
  const dispatch: EventDispatch = { origin: 'untraced', publish, called: new WeakSet([registration]) };
  dispatches.set(event, dispatch);
  return dispatch;
}

/** Node's `port.on(type, listener)` is given the bare value, so there is no event to know a dispatch by. */
function enterValue(registration: Registration, value: unknown): Publish | undefined {
  const { bus, type, subscription, wrapper } = registration;
  const token = dataToken(value);
  const last = lastValues.get(bus);
  if (last?.type === type && Object.is(last.token, token) && !last.called.has(registration)) {
    const wasDue = subscription !== undefined && subscription.subscribedAt < last.publish.time;
    last.called.add(registration);
    if (wasDue) return resumed(last.publish);
  }
  const publish = beginIfCaptured(bus, type, [value], wrapper);
  if (publish) lastValues.set(bus, { type, token, publish, called: new WeakSet([registration]) });
  return publish;
}

/** The platform has called a listener's wrapper. */
export function deliverEvent(registration: Registration, self: unknown, event: unknown): unknown {
  const { origin, publish } =
    isObject(event) && typeOf(event) === registration.type
      ? enterDispatch(registration, event)
      : { origin: 'untraced', publish: enterValue(registration, event) };
  try {
    return callListener(registration, self, event, publish);
  } finally {
    if (publish && origin === 'untraced') pausePublish(publish);
  }
}

/** With no publish, the call is not recorded. */
export function callListener(
  { listener, subscription }: Registration,
  self: unknown,
  event: unknown,
  publish?: Publish,
): unknown {
  const handler: unknown = isFunction(listener) ? listener : Reflect.get(listener, 'handleEvent');
  if (!isFunction(handler)) return undefined;
  const delivery = publish ? addDelivery(publish, subscription, 'queued') : undefined;
  return runSubscriber(delivery, handler, handler === listener ? self : listener, [event]);
}
