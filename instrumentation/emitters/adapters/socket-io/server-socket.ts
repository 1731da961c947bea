/** The server's end of a connection, and a namespace, which share a base class. */
import { keepAfterAll } from '../../../recorder/keep-publish.ts';
import type { Publish } from '../../../recorder/records.ts';
import { around, type MethodCall } from '../../app-call.ts';
import { undoAutomatic } from '../../automatic.ts';
import { traceListed } from '../../listed/listed-adapter.ts';
import { listedEmitterOf } from '../../listed/listed-emitter.ts';
import { originalIn } from '../../listed/listed-entry.ts';
import { type ListedLibrary, toPropertyKey } from '../../listed/listed-library.ts';
import { type Lists, propertyLists } from '../../listed/property-lists.ts';
import { chainOf, isObject } from '../../members.ts';
import { patchMethods } from '../../patch-methods.ts';
import { perEmitter } from '../../per-emitter.ts';
import type { Tracing } from '../../tracing.ts';
import { resumed } from '../../try-publish.ts';
import { ANY, beginMessage, deliverMessage, type Socket, withAnyList } from './incoming.ts';
import { recordSend, traceOutgoingListeners } from './outgoing.ts';

type ServerSocket = Socket & { _events?: Lists };

/** Those that a middleware refuses never arrive. */
const MAX_WAITING = 100;

const library: ListedLibrary<ServerSocket> = {
  label: 'socket',
  publish: ['emitReserved'],
  subscribe: ['on', 'addListener', 'once', 'onAny'],
  prepend: ['prependListener', 'prependOnceListener', 'prependAny'],
  unsubscribe: ['off', 'removeListener', 'removeAllListeners', 'offAny'],
  inspect: ['listeners', 'rawListeners', 'listenerCount', 'listenersAny'],
  unwrapOnce: originalIn('listener'),
  removesNewest: true,
  ...withAnyList<ServerSocket>(propertyLists('_events')),
  routes: (_, name) => [toPropertyKey(name)],
  nameOf: (key) => (key === ANY ? '*' : key),
  isWildcard: (key) => key === ANY,
};

const receivers = new WeakSet<object>();

/** Messages that `onAny` has heard, and that are on their way through the socket's middleware. */
const waitingOf = perEmitter((): { message: unknown[]; publish: Publish }[] => []);

export const isReceiver = (self: unknown): boolean =>
  isObject(self) && chainOf(self).some((link) => receivers.has(link));

function resumeWaiting(self: object, args: unknown[]): Publish | undefined {
  const waiting = waitingOf(self);
  const at = waiting.findIndex(
    ({ message }) => message.length === args.length && message.every((part, i) => Object.is(part, args[i])),
  );
  if (at < 0) return undefined;
  return resumed(waiting.splice(at, 1)[0]!.publish);
}

export function traceReceiver(tracing: Tracing): void {
  receivers.add(tracing.target);
  undoAutomatic(tracing.target);
  traceListed(tracing, library);
  // Messages arrive by `super.emitUntyped`, so it is replaced where it is defined, for traced receivers only.
  const base = chainOf(tracing.target).findLast((link) => Object.hasOwn(link, 'emitUntyped'));
  if (base) patchMethods(base, ['emitUntyped'], around(receive));
}

function receive({ method, self, args: message }: MethodCall, proceed: () => unknown): unknown {
  const emitter = isReceiver(self) ? listedEmitterOf(self, library) : undefined;
  if (!emitter) return proceed();
  const publish = resumeWaiting(self as object, message) ?? beginMessage(emitter, message, method);
  return publish ? deliverMessage(emitter, publish, { name: message[0], method }, proceed) : proceed();
}

export function traceServerSocket(tracing: Tracing): void {
  traceReceiver(tracing);
  traceOutgoingListeners(tracing);
  tracing.patch(
    ['emit'],
    around(({ method, self, args: message }, proceed) =>
      recordSend({ sender: tracing.emitterOf(self), to: 'the client', method, message }, proceed),
    ),
  );
  // The listeners of `onAny` are called here, and the others a tick later, in the same publish.
  tracing.patch(
    ['onevent'],
    around(({ method, self, args }, proceed) => {
      const socket: ServerSocket = tracing.emitterOf(self);
      const message = (args[0] as { data?: unknown } | undefined)?.data;
      const emitter = socket._anyListeners?.length ? listedEmitterOf(socket, library) : undefined;
      if (!emitter || !Array.isArray(message)) return proceed();
      const publish = beginMessage(emitter, message, method);
      if (!publish) return proceed();
      keepAfterAll(publish);
      const waiting = waitingOf(socket);
      waiting.push({ message, publish });
      if (waiting.length > MAX_WAITING) waiting.shift();
      return deliverMessage(emitter, publish, { name: ANY, method }, proceed);
    }),
  );
}
