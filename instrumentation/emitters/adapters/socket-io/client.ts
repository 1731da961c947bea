import type { Adapter } from '../../adapter.ts';
import { around, type MethodCall } from '../../app-call.ts';
import { labelOf } from '../../emitter-bus.ts';
import { traceListed } from '../../listed/listed-adapter.ts';
import { listedEmitterOf } from '../../listed/listed-emitter.ts';
import { originalIn } from '../../listed/listed-entry.ts';
import type { ListedLibrary } from '../../listed/listed-library.ts';
import { hasMethods } from '../../members.ts';
import { labelIncoming } from './direction.ts';
import { ANY, beginMessage, deliverMessage, type Socket, withAnyList } from './incoming.ts';
import { recordSend, traceOutgoingListeners } from './outgoing.ts';
import { callbackLists } from '../component-emitter.ts';

interface ClientSocket extends Socket {
  flags?: { fromQueue?: boolean };
}

/** The socket's own events, which `onAny` does not hear. */
const RESERVED = new Set<unknown>(['connect', 'connect_error', 'disconnect']);

const keyOf = (name: unknown): string => `$${String(name)}`;

const library: ListedLibrary<ClientSocket> = {
  label: 'socket',
  publish: ['emitReserved'],
  subscribe: ['on', 'addEventListener', 'once', 'onAny'],
  prepend: ['prependAny'],
  unsubscribe: ['off', 'removeListener', 'removeEventListener', 'removeAllListeners', 'offAny'],
  inspect: ['listeners', 'listenersAny'],
  unwrapOnce: originalIn('fn'),
  readsListsInTurn: true,
  ...withAnyList<ClientSocket>(callbackLists),
  keyOf: (_, name) => keyOf(name),
  routes: (_, name) => (RESERVED.has(name) ? [keyOf(name)] : [ANY, keyOf(name)]),
  nameOf: (key) => (key === ANY ? '*' : String(key).slice(1)),
  isWildcard: (key) => key === ANY,
};

function receive({ method, self, args: [message] }: MethodCall, proceed: () => unknown): unknown {
  const emitter = listedEmitterOf(self, library);
  if (!emitter || !Array.isArray(message)) return proceed();
  const publish = beginMessage(emitter, message, method);
  return publish ? deliverMessage(emitter, publish, { name: message[0], method }, proceed) : proceed();
}

export const socketIoClient: Adapter = {
  recognises: (target) => hasMethods(target, 'emit', 'emitEvent', 'onevent', 'onAny', 'connect'),
  addsToItsBase: true,
  trace(tracing) {
    labelIncoming(tracing.target, labelOf(tracing.target).name ?? 'socket');
    traceListed(tracing, library);
    traceOutgoingListeners(tracing);
    tracing.patch(['emitEvent'], around(receive));
    tracing.patch(
      ['emit'],
      around(({ method, self, args: message }, proceed) => {
        const sender: ClientSocket = tracing.emitterOf(self);
        // With `retries`, each attempt comes through here again.
        if (sender.flags?.fromQueue) return proceed();
        return recordSend({ sender, to: 'the server', method, message }, proceed);
      }),
    );
  },
};
