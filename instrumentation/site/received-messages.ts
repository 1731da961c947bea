/** Traces the receivers of messages: listeners, and `onmessage`, which the platform holds apart from them. */
import { listenersOf } from '../emitters/adapters/event-target.ts';
import { keepMessagesOf } from '../emitters/dom/native-events.ts';
import { appListenerOf, TargetListeners } from '../emitters/dom/target-listeners.ts';
import { isFunction, isObject } from '../emitters/members.ts';
import { perEmitter } from '../emitters/per-emitter.ts';
import { isTracersPort } from './tracers-traffic.ts';

/** Apart from the target's listeners, since one function can be both. */
const handlersOf = perEmitter((self: object) => new TargetListeners(listenersOf(self).bus));

const keyOf = (listener: object) => ({ listener, type: 'message', capture: false });

/** `owner` has the accessor: a window, or the prototype of a port, a channel or a worker. */
export function traceReceiving(owner: object): void {
  keepMessagesOf(owner);
  const { get, set } = Object.getOwnPropertyDescriptor(owner, 'onmessage') ?? {};
  if (!get || !set) return;

  function getHandler(this: unknown): unknown {
    const held: unknown = get!.call(this);
    return isObject(held) ? appListenerOf(held) : held;
  }

  function setHandler(this: unknown, handler: unknown): void {
    // First, so that the platform refuses a wrong `this` in its own words.
    const previous = getHandler.call(this);
    const target = isObject(this) ? this : globalThis;
    const hold = (value: unknown): void => set!.call(target, value);
    try {
      if (isTracersPort(target)) return hold(handler);
      const handlers = handlersOf(target);
      if (isObject(previous)) handlers.remove(keyOf(previous));
      if (isFunction(handler)) handlers.add(keyOf(handler), { target, options: {} }, setHandler, hold);
      else hold(handler);
    } catch {
      hold(handler);
    }
  }

  Reflect.defineProperty(owner, 'onmessage', { get: getHandler, set: setHandler });
}
