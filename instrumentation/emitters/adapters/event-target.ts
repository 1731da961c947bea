import { PANEL_KEY } from '../../../trace/wire/protocol.ts';
import { ownValue } from '../../capture/own-value.ts';
import { isOwnListener } from '../../recorder/stream/hub.ts';
import { duringUnsubscribe } from '../../recorder/unsubscribing.ts';
import type { Adapter } from '../adapter.ts';
import { attempt } from '../attempt.ts';
import { isEventTarget } from '../dom/is-event-target.ts';
import { isLeftOut, isReactsTrampoline } from '../dom/native-events.ts';
import { duringDispatch, isBeingDispatched, typeOf } from '../dom/event-dispatch.ts';
import { type Quirks, quirks } from '../dom/quirks.ts';
import { appListenerOf, isTracersListener, type Key, TargetListeners } from '../dom/target-listeners.ts';
import { eventName } from '../event-name.ts';
import { busOf } from '../emitter-bus.ts';
import { chainOf, definitionsOf, hasMethods, isObject, type Method } from '../members.ts';
import { perEmitter } from '../per-emitter.ts';
import { isTracedSinceCreation } from '../traced-classes.ts';

export const listenersOf = perEmitter((self: object) => new TargetListeners(busOf(self, 'EventTarget')));

/** Undefined after a fault, and the call is then left to the platform. */
const tryListenersOf = (self: object): TargetListeners | undefined => attempt(() => listenersOf(self));

/** The tracer talks to the panel through events of its own. */
const isOurs = (type: string | undefined): boolean => type !== undefined && type.startsWith('pubscope:');

/** While it handles the panel's commands, any copy of the tracer may listen for the page to be left. */
const isTracerRunning = (): boolean => {
  const event: unknown = Reflect.get(globalThis, 'event');
  return isObject(event) && isOurs(typeOf(event));
};

/** In a page, a bare `addEventListener(...)` is the window's. */
const selfOf = (receiver: unknown): object => (isObject(receiver) ? receiver : globalThis);

const tagOf = (link: object): unknown => ownValue(link, Symbol.toStringTag);

/** The platform's own kinds of target also have `on…` handlers, and a node has ancestors. */
const seesAllListeners = (self: object): boolean =>
  isTracedSinceCreation(self) &&
  chainOf(self).every((link) => (tagOf(link) ?? 'EventTarget') === 'EventTarget');

/** Whether a listener's options ask for the capture phase, as the standard reads them. */
const capturesByStandard = (options: unknown): boolean =>
  Boolean(isObject(options) ? Reflect.get(options, 'capture') : options);

const capturesStrictly = (options: unknown): boolean =>
  isObject(options) && Reflect.get(options, 'capture') === true;

/** Undefined for a call that is left to the platform. */
function keyOf(
  [type, listener, options]: unknown[],
  captures: (options: unknown) => boolean,
): Key | undefined {
  if (typeof type === 'symbol' || !isObject(listener)) return undefined;
  const capture = captures(options);
  const key = { listener, type: String(type), capture };
  const isPanelRendering = Symbol.for(PANEL_KEY) in globalThis;
  return isOurs(key.type) || isPanelRendering ? undefined : key;
}

const tracedDispatch = (original: Method): Method =>
  function method(...args) {
    const event = args[0] as object;
    const type = typeOf(event);
    const run = (): unknown => original.apply(this, args);
    if (type === undefined || isOurs(type) || isBeingDispatched(event)) return run();
    const self = selfOf(this);
    const listeners = isReactsTrampoline(self, type) ? undefined : tryListenersOf(self);
    if (!listeners) return run();
    return duringDispatch(
      { bus: listeners.bus, target: self, event, site: method, blind: !seesAllListeners(self) },
      run,
    );
  };

const tracedAdd = (original: Method, removeUntraced: Method): Method =>
  function method(...args) {
    const key = keyOf(args, capturesByStandard);
    const options: AddEventListenerOptions = isObject(args[2]) ? args[2] : {};
    if (
      !key ||
      isTracersListener(key.listener) ||
      isOwnListener(key.listener) ||
      options.signal?.aborted ||
      isTracerRunning()
    )
      return original.apply(this, args);
    const self = selfOf(this);
    const listeners = tryListenersOf(self);
    if (!listeners) return original.apply(this, args);
    const register = (wrapper: Method): unknown => original.apply(this, args.with(1, wrapper));
    const duplicate = listeners.wrapperOf(key);
    if (duplicate) return register(duplicate);
    const result = listeners.add(key, { target: self, options }, method, register);
    // If it was also added before tracing began, which nothing reveals, it would now be called twice.
    if (!isTracedSinceCreation(self))
      removeUntraced.call(self, key.type, key.listener, { capture: key.capture });
    return result;
  };

const tracedRemove = (original: Method, { strictCapture, ignoresCapture }: Quirks): Method =>
  function method(...args) {
    const given = keyOf(args, strictCapture ? capturesStrictly : capturesByStandard);
    if (!given) return original.apply(this, args);
    const key = { ...given, listener: appListenerOf(given.listener) };
    const self = selfOf(this);
    const listeners = tryListenersOf(self);
    if (!listeners) return original.apply(this, args);
    if (ignoresCapture) key.capture = !listeners.wrapperOf({ ...key, capture: false });
    const wrapper = listeners.wrapperOf(key);
    const removal = { bus: listeners.bus, event: eventName(key.type), listener: key.listener };
    if (isLeftOut(self, key.type) && !listeners.isRecorded(key)) listeners.remove(key);
    else duringUnsubscribe(method, removal, () => listeners.remove(key));
    return original.apply(this, wrapper ? args.with(1, wrapper) : args);
  };

const tracedRemoveAll = (original: Method): Method =>
  function (...args) {
    const result = original.apply(this, args);
    const [type] = args;
    attempt(() =>
      listenersOf(selfOf(this)).noteRemovedAll(type === undefined ? type : String(type as string)),
    );
    return result;
  };

export const eventTarget: Adapter = {
  recognises: isEventTarget,
  trace(tracing) {
    const platformQuirks = quirks(tracing.target);
    const removeUntraced =
      definitionsOf(tracing.target, 'removeEventListener').at(-1) ??
      (Reflect.get(tracing.target, 'removeEventListener') as Method);
    tracing.patch(['dispatchEvent'], tracedDispatch);
    tracing.patch(['addEventListener'], (original) => tracedAdd(original, removeUntraced));
    tracing.patch(['removeEventListener'], (original) => tracedRemove(original, platformQuirks));
    if (hasMethods(tracing.target, 'setMaxListeners')) tracing.patch(['removeAllListeners'], tracedRemoveAll);
  },
};
