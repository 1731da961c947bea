/** Makes a message the origin of all that runs while its event is dispatched, whichever way the app listens. */
import { nextHop } from '../recorder/origin.ts';
import type { Origin } from '../recorder/records.ts';
import { listen } from '../recorder/stream/hub.ts';

/** Called once for each message, in order. Undefined if its sender cannot be told. */
type KeyOf = (event: MessageEvent) => string | undefined;

const keyOfByTarget = new WeakMap<object, KeyOf>();
const origins = new WeakMap<Event, Origin | undefined>();
let latest: WeakRef<Event> | undefined;

export const originOfMessage = (key: string | undefined): Origin | undefined =>
  key === undefined ? undefined : { message: key, chain: nextHop(undefined) };

export function watchMessages(target: object, keyOf: KeyOf): void {
  keyOfByTarget.set(target, keyOf);
  listen(target, 'message', notice);
}

function notice(event: Event): void {
  const keyOf = event.currentTarget && keyOfByTarget.get(event.currentTarget);
  if (!keyOf || !event.isTrusted || origins.has(event)) return;
  origins.set(event, originOfMessage(keyOf(event as MessageEvent)));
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
