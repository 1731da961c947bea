/** Makes a message the origin of all that runs while its event is dispatched, whichever way the app listens. */
import { nextHop } from '../recorder/origin.ts';
import type { Origin } from '../recorder/records.ts';
import { listen } from '../recorder/stream/hub.ts';

/** Called once for each message, in order. Undefined if its sender cannot be told. */
type KeyOf = (event: MessageEvent) => string | undefined;

const keyers = new WeakMap<object, KeyOf>();
const origins = new WeakMap<Event, Origin | undefined>();
let latest: WeakRef<Event> | undefined;

export function watchMessages(target: object, keyOf: KeyOf): void {
  keyers.set(target, keyOf);
  listen(target, 'message', notice);
}

function notice(event: Event): void {
  const keyOf = event.currentTarget && keyers.get(event.currentTarget);
  if (!keyOf || !event.isTrusted || origins.has(event)) return;
  const message = keyOf(event as MessageEvent);
  origins.set(event, message === undefined ? undefined : { message, chain: nextHop(undefined) });
  latest = new WeakRef(event);
}

export function receivedOrigin(): Origin | undefined {
  // A listener that the app added first runs before `notice` does.
  const underWay = Reflect.get(globalThis, 'event') as unknown;
  if (underWay instanceof MessageEvent && underWay.type === 'message') notice(underWay);
  const event = latest?.deref();
  if (event?.eventPhase) return origins.get(event);
  latest = undefined;
  return undefined;
}
