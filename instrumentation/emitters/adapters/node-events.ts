import { listedAdapter } from '../listed/listed-adapter.ts';
import { originalIn } from '../listed/listed-entry.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { hasMethods, mentions } from '../members.ts';

/** Node's `EventEmitter`, and the `events` package. Even their prototypes have `_events`. */
export const nodeEvents = listedAdapter(
  (target) =>
    hasMethods(target, 'setMaxListeners', 'removeListener') &&
    ('_events' in target || mentions(target, 'emit', /\._events\b/)),
  {
    label: 'EventEmitter',
    publish: ['emit'],
    subscribe: ['on', 'addListener', 'once'],
    prepend: ['prependListener', 'prependOnceListener'],
    unsubscribe: ['off', 'removeListener', 'removeAllListeners'],
    inspect: ['listeners', 'rawListeners', 'listenerCount'],
    unwrapOnce: originalIn('listener'),
    removesNewest: true,
    ...propertyLists('_events'),
  },
);
