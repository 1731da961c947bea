import type { Adapter } from '../../adapter.ts';
import { around, type MethodCall } from '../../app-call.ts';
import { attempt } from '../../attempt.ts';
import { type Label, labelOf } from '../../emitter-bus.ts';
import { hasMethods, isObject } from '../../members.ts';
import { patchMethods } from '../../patch-methods.ts';
import { labelIncoming } from './direction.ts';
import { recordSend } from './outgoing.ts';
import { isReceiver, traceReceiver, traceServerSocket } from './server-socket.ts';
import { Tracing } from '../../tracing.ts';

interface Namespace {
  readonly name: string;
  readonly sockets: Map<string, object>;
  to(rooms: string[]): object;
}

interface Server {
  readonly _nsps: Map<string, Namespace>;
}

const isServer = (target: object): boolean => hasMethods(target, 'of', 'attach', 'serveClient', 'to');
const isNamespace = (target: object): boolean => hasMethods(target, 'emitUntyped', '_add', 'run', 'to');
const isSocket = (target: object): boolean => hasMethods(target, 'emitUntyped', 'onevent', 'join');

/** Calls `before` ahead of each of these methods. A fault in it leaves something untraced, and no more. */
function beforeEach(owner: object, names: string[], before: (self: unknown, args: unknown[]) => void): void {
  patchMethods(
    owner,
    names,
    around(({ self, args }, proceed) => {
      attempt(() => before(self, args));
      return proceed();
    }),
  );
}

function traceSocket(socket: object, { name = 'server', rules }: Label): void {
  if (isReceiver(socket)) return;
  labelIncoming(socket, `${name} socket`, rules);
  traceServerSocket(new Tracing(socket));
}

function traceNamespace(namespace: Namespace, label: Label): void {
  if (isReceiver(namespace)) return;
  labelIncoming(namespace, `${label.name ?? 'server'} ${namespace.name}`, label.rules);
  traceReceiver(new Tracing(namespace));
  for (const socket of namespace.sockets.values()) traceSocket(socket, label);
  // A new socket meets the middleware first, unless its session was recovered.
  beforeEach(namespace, ['run', '_doConnect'], (_, [socket]) => traceSocket(socket as object, label));
  // Each broadcast, to a room or to all, is sent by a new object of one class.
  patchMethods(Object.getPrototypeOf(namespace.to([])) as object, ['emit'], around(broadcast));
}

function broadcast({ method, self, args: message }: MethodCall, proceed: () => unknown): unknown {
  const sender = (self as { adapter?: { nsp?: object } } | undefined)?.adapter?.nsp;
  if (!sender || !isReceiver(sender)) return proceed();
  return recordSend({ sender, to: 'clients', method, message }, proceed);
}

function traceServer(server: Server): void {
  const label = labelOf(server);
  for (const namespace of server._nsps.values()) traceNamespace(namespace, label);
  // Named and dynamic namespaces alike are filed here, before anything can subscribe to them.
  beforeEach(server._nsps, ['set'], (_, [, namespace]) => traceNamespace(namespace as Namespace, label));
}

/** The server with all its namespaces and sockets, one namespace with its sockets, or one socket. */
export const socketIoServer: Adapter = {
  recognises: (target) =>
    isServer(target) || isSocket(target) || (isNamespace(target) && isObject(Reflect.get(target, 'sockets'))),
  addsToItsBase: true,
  trace(tracing) {
    const { target } = tracing;
    if (isSocket(target)) {
      labelIncoming(target, labelOf(target).name ?? 'server socket');
      traceServerSocket(tracing);
    } else if (!isServer(target)) {
      traceNamespace(target as Namespace, labelOf(target));
    } else if (tracing.isPrototype) {
      // The constructor makes the main namespace with this.
      beforeEach(target, ['of'], (self) => traceServer(self as Server));
    } else {
      traceServer(target as Server);
    }
  },
};
