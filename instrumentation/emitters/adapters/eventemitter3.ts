import { listedAdapter } from '../listed/listed-adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { mentions } from '../members.ts';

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
