import { listedAdapter } from '../listed/listed-adapter.ts';
import { originalIn } from '../listed/listed-entry.ts';
import { type Lists, listsIn } from '../listed/property-lists.ts';
import { renamedField } from './socket-io/renamed-field.ts';
import { hasMethods, mentions } from '../members.ts';

const COMMON = {
  label: 'Emitter',
  // The second is an alias in socket.io's fork, by which its manager publishes.
  publish: ['emit', 'emitReserved'],
  subscribe: ['on', 'addEventListener', 'once'],
  unsubscribe: ['off', 'removeListener', 'removeEventListener', 'removeAllListeners'],
  inspect: ['listeners'],
  unwrapOnce: originalIn('fn'),
};

/** By a method that patchers have no reason to wrap. */
const keepsCallbacks = (target: object, how: RegExp): boolean =>
  hasMethods(target, 'emit', 'hasListeners') && mentions(target, 'listeners', how);

export const componentEmitter = listedAdapter<{ _callbacks: Map<unknown, unknown> }>(
  (target) =>
    mentions(target, 'emit', /\._callbacks\.get\([^]*\.apply\(this/) ||
    keepsCallbacks(target, /\._callbacks\.get\(/),
  {
    ...COMMON,
    keys: ({ _callbacks }) => _callbacks.keys(),
    get: ({ _callbacks }, key) => _callbacks.get(key),
    set({ _callbacks }, key, list) {
      _callbacks.set(key, list);
    },
    keyOf: (_, name) => name,
  },
);

const callbacksField = renamedField('_callbacks', 'listeners');
export const callbackLists = listsIn((self) => Reflect.get(self, callbacksField(self)) as Lists | undefined);

/** Version 1 keeps an object, with `$` before each name. */
export const componentEmitter1 = listedAdapter(
  (target) =>
    mentions(target, 'emit', /\._callbacks\[["'`]\$/) ||
    keepsCallbacks(target, /\.(_callbacks|[\w$]{1,3})\[["'`]\$/),
  {
    ...COMMON,
    ...callbackLists,
    keyOf: (_, name) => `$${String(name)}`,
    nameOf: (key) => String(key).slice(1),
  },
);
