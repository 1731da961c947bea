/**
 * The library talks to each traced worker over a port, and a panel in the page to workers of its own. Recording that
 * would never end, since each record sets off more of it. A port is known by the `HUB_KEY` message that comes with
 * it, which is so in every release: its `onmessage` is set right after that is sent, or while that is received.
 */
import { HUB_KEY, PANEL_KEY } from '../../trace/wire/protocol.ts';

const ports = new WeakSet<object>();
let hasJustSentKey = false;

const isTracers = (target: object): boolean =>
  ports.has(target) || Object.hasOwn(target, Symbol.for(PANEL_KEY));

function isReceivingKey(): boolean {
  const event: unknown = Reflect.get(globalThis, 'event');
  return event instanceof MessageEvent && event.data === HUB_KEY;
}

/** Call it for each message that is sent. */
export function isTracersMessage(target: object, message: unknown): boolean {
  hasJustSentKey = message === HUB_KEY;
  return hasJustSentKey || isTracers(target);
}

/** Call it as `target` is given an `onmessage`. */
export function isTracersPort(target: object): boolean {
  if (hasJustSentKey || isReceivingKey()) ports.add(target);
  hasJustSentKey = false;
  return isTracers(target);
}
