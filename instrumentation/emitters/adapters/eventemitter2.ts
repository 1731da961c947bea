import { listedAdapter } from '../listed/listed-adapter.ts';
import { originalIn } from '../listed/listed-entry.ts';
import { toPropertyKey } from '../listed/listed-library.ts';
import { type Lists, propertyLists } from '../listed/property-lists.ts';
import { hasMethods, isObject } from '../members.ts';

interface Branch extends Lists {
  _listeners?: unknown;
}

interface Emitter {
  _events?: Lists;
  _all?: unknown;
  wildcard?: boolean;
  delimiter: string;
  listenerTree?: Branch;
}

/** The key of the `onAny` list. With `wildcard: true`, the other keys are branches of the tree of names. */
const ANY: Branch = {};
const places = new WeakMap<object, { name: string; tree?: Branch | undefined }>([[ANY, { name: '*' }]]);
const flat = propertyLists('_events');

/** The branches that `steps` may reach, or all without it. One too many does no harm. */
function branches(
  self: Emitter,
  steps?: readonly unknown[],
  from = self.listenerTree ?? {},
  path = '',
): Branch[] {
  const anyStep = !steps || steps[0] === '*';
  return Reflect.ownKeys(from).flatMap((step) => {
    const branch = from[step];
    if (step === '_listeners' || !isObject(branch)) return [];
    if (!anyStep && step !== steps[0] && step !== '*' && step !== '**') return [];
    const rest = step === '**' ? undefined : steps?.slice(1);
    const name = path + String(step);
    places.set(branch, { name, tree: self.listenerTree });
    const deeper = branches(self, rest, branch as Branch, name + self.delimiter);
    const hasStepsLeft = rest !== undefined && rest.length > 0;
    return hasStepsLeft ? deeper : [branch as Branch, ...deeper];
  });
}

function routes(self: Emitter, name: unknown): unknown[] {
  if (!self.wildcard) return [ANY, toPropertyKey(name)];
  const steps = typeof name === 'string' ? name.split(self.delimiter) : [name].flat().map(toPropertyKey);
  return [ANY, ...branches(self, steps.includes('**') ? undefined : steps)];
}

export const eventemitter2 = listedAdapter<Emitter>(
  (target) => hasMethods(target, 'emit', 'onAny', 'offAny', 'many', 'listenersAny', 'setMaxListeners'),
  {
    label: 'EventEmitter2',
    publish: ['emit', 'emitAsync'],
    subscribe: ['on', 'addListener', 'once', 'many', 'onAny', 'waitFor'],
    prepend: ['prependListener', 'prependOnceListener', 'prependMany', 'prependAny'],
    unsubscribe: ['off', 'removeListener', 'offAny', 'removeAllListeners'],
    inspect: ['listeners', 'listenersAny'],
    unwrapOnce: originalIn('listener', '_origin'),
    aroundPublish: (_, call, publish) => publish({ ...call, awaited: call.methodName === 'emitAsync' }),
    readsListsInTurn: true,
    rereads: (key, { awaited }) => awaited && key === ANY,
    keys: (self) => [ANY, ...(self.wildcard ? branches(self) : flat.keys(self))],
    get(self, key) {
      if (key === ANY) return self._all;
      // `removeAllListeners()` starts a new tree and leaves the old one as it was.
      if (isObject(key))
        return places.get(key)!.tree === self.listenerTree ? (key as Branch)._listeners : undefined;
      return flat.get(self, key);
    },
    set(self, key, list) {
      if (key === ANY) self._all = list;
      else if (isObject(key)) (key as Branch)._listeners = list;
      else flat.set(self, key, list);
    },
    keyOf: (self, name) => (self.wildcard ? undefined : toPropertyKey(name)),
    routes,
    nameOf: (key) => (isObject(key) ? places.get(key)!.name : key),
    isWildcard: (key) => isObject(key) && places.get(key)!.name.includes('*'),
  },
);
