import { mentions } from '../adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { listedAdapter } from '../listed/trace-listed.ts';

export const tinyEmitter = listedAdapter(
  (target) => mentions(target, 'emit', /this\.e\b[^]*\.fn\.apply\([^]*\.ctx\b/),
  {
    label: 'TinyEmitter',
    publish: ['emit'],
    subscribe: ['on', 'once'],
    unsubscribe: ['off'],
    ...propertyLists('e'),
  },
);
