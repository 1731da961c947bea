import { listedAdapter } from '../listed/listed-adapter.ts';
import { originalIn, readFields } from '../listed/listed-entry.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { mentions } from '../members.ts';

export const tinyEmitter = listedAdapter(
  (target) =>
    mentions(target, 'emit', /this\.e\b[^]*\.fn\.apply\([^]*\.ctx\b/) ||
    mentions(target, 'off', /this\.e\b[^]*\.fn\._\s*!==/),
  {
    label: 'TinyEmitter',
    publish: ['emit'],
    subscribe: ['on', 'once'],
    unsubscribe: ['off'],
    ...propertyLists('e'),
    readRecord: (record) => readFields(record, 'fn', 'ctx'),
    unwrapOnce: originalIn('_'),
  },
);
