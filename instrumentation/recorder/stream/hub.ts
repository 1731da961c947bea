/** Where readers find every copy of the library in a realm, and the way out of a document. */
import * as wire from '../../../trace/wire/protocol.ts';

export const randomId = (): string => Math.random().toString(36).slice(2);

/** For the realm's hub, if this copy makes it. Taken once, since a sealed global object cannot keep the hub. */
const CONTEXT_ID = /* @__PURE__ */ randomId();

/** On the listeners of any copy of the library, which a traced `EventTarget` must not record. */
const OWN_LISTENER = /* @__PURE__ */ Symbol.for('pubscope.listener');

export const isOwnListener = (listener: object): boolean => Object.hasOwn(listener, OWN_LISTENER);

// These two go through the prototype, past a traced `window` or `document`.
export function listen(target: object, type: string, listener: (event: never) => void): void {
  // zone.js would have Angular look for changes after each call.
  const { prototype } = EventTarget;
  // A test runner's `window` may be Node's global object, with at most the methods of an emulated one.
  const owner = target instanceof EventTarget ? prototype : target;
  const add = (Reflect.get(owner, '__zone_symbol__addEventListener') ??
    Reflect.get(owner, 'addEventListener')) as typeof addEventListener | undefined;
  Reflect.set(listener, OWN_LISTENER, true);
  add?.call(target, type, listener as EventListener, { capture: true, passive: true });
}

function dispatch(type: string, detail?: string): void {
  EventTarget.prototype.dispatchEvent.call(document, new CustomEvent(type, { detail }));
}

export const hasDocument = (): boolean =>
  typeof document !== 'undefined' && typeof EventTarget !== 'undefined' && document instanceof EventTarget;

export function theHub(): wire.Hub {
  const key = Symbol.for(wire.HUB_KEY);
  const existing = Reflect.get(globalThis, key) as wire.Hub | undefined;
  if (existing) return existing;
  const hub: wire.Hub = { context: CONTEXT_ID, endpoints: [] };
  Reflect.defineProperty(globalThis, key, { value: hub, configurable: true });
  if (hasDocument()) {
    const obey = ({ detail }: CustomEvent<string>): void => {
      const command = JSON.parse(detail) as wire.Command;
      const reply = (batch: string): void => dispatch(wire.BATCH_EVENT + command.reader, batch);
      for (const endpoint of hub.endpoints) void endpoint(command, reply);
    };
    listen(document, wire.COMMAND_EVENT, obey);
    // `document.open()` erases the document's listeners, and leaves its observers.
    if (typeof MutationObserver === 'function') {
      new MutationObserver(() => {
        listen(document, wire.COMMAND_EVENT, obey);
        dispatch(wire.ANNOUNCE_EVENT);
      }).observe(document, { childList: true });
    }
  }
  return hub;
}

/** Adds an endpoint, and has the readers start it. */
export function addEndpoint(endpoint: wire.Endpoint): void {
  const hub = theHub();
  hub.endpoints.push(endpoint);
  if (hasDocument()) dispatch(wire.ANNOUNCE_EVENT);
  hub.announce?.();
}
