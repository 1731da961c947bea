/** Where readers find every copy of the library in a realm, and the way out of a document. */
import * as wire from '../../trace/wire/protocol.ts';
import { answerOwner } from '../workers/answer-owner.ts';
import { SOURCE } from './draft.ts';
import { endpoint, listen } from './stream.ts';

const dispatch = (type: string, detail?: string): void =>
  void EventTarget.prototype.dispatchEvent.call(document, new CustomEvent(type, { detail }));

const inBrowser = (): boolean =>
  !!globalThis.document && !!globalThis.EventTarget && document instanceof EventTarget;

export function theHub(): wire.Hub {
  const key = Symbol.for(wire.HUB_KEY);
  const realm = globalThis as { [key]?: wire.Hub };
  if (realm[key]) return realm[key];
  const hub: wire.Hub = { context: SOURCE, endpoints: [] };
  Reflect.defineProperty(realm, key, { value: hub, configurable: true });
  if (inBrowser()) {
    listen(document, wire.COMMAND_EVENT, ({ detail }: CustomEvent<string>) => {
      const command = JSON.parse(detail) as wire.Command;
      for (const each of hub.endpoints) void each(command, replyTo(command.reader));
    });
  }
  return hub;
}

const replyTo = (reader: string) => (batch: string) => dispatch(wire.BATCH_EVENT + reader, batch);

/** Adds an endpoint, and has the readers start it. */
export function addEndpoint(added: wire.Endpoint): void {
  const hub = theHub();
  hub.endpoints.push(added);
  if (inBrowser()) dispatch(wire.ANNOUNCE_EVENT);
  hub.announce?.();
}

let joined = false;

/** Until the first traced bus is made, the library leaves the page alone. */
export function joinHub(): void {
  if (joined) return;
  joined = true;
  try {
    addEndpoint(endpoint);
  } catch {
    // A sealed global object or a partial DOM leaves this copy unreachable, and the app undisturbed.
  }
}

// On import, so that it comes before the app's own handlers, however late the worker makes its first bus.
// Not through `listen`, whose module may not have run yet.
if ('DedicatedWorkerGlobalScope' in globalThis) addEventListener('message', answerOwner, true);
