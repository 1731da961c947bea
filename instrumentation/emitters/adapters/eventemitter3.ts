import { mentions } from '../adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { listedAdapter } from '../listed/trace-listed.ts';

export const eventemitter3 = listedAdapter(
  (target) => mentions(target, 'emit', /\._events\b[^]*\.fn\b[^]*\.once\b[^]*\.removeListener\(/),
  {
    label: 'EventEmitter',
    publish: ['emit'],
    subscribe: ['on', 'addListener', 'once'],
    unsubscribe: ['off', 'removeListener', 'removeAllListeners'],
    inspect: ['listeners'],
    ...propertyLists('_events'),
  },
);
