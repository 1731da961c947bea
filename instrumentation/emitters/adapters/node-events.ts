import { hasMethods, mentions } from '../adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { listedAdapter } from '../listed/trace-listed.ts';

/** Node's `EventEmitter`, and the `events` package. */
export const nodeEvents = listedAdapter(
  (target) =>
    hasMethods(target, 'setMaxListeners', 'removeListener') && mentions(target, 'emit', /\._events\b/),
  {
    label: 'EventEmitter',
    publish: ['emit'],
    subscribe: ['on', 'addListener', 'once'],
    prepend: ['prependListener', 'prependOnceListener'],
    unsubscribe: ['off', 'removeListener', 'removeAllListeners'],
    inspect: ['listeners', 'rawListeners', 'listenerCount'],
    removesNewest: true,
    ...propertyLists('_events'),
  },
);
