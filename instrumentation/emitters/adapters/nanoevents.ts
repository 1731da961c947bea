import { listedAdapter } from '../listed/listed-adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { hasMethods, mentions } from '../members.ts';

export const nanoevents = listedAdapter(
  (target) =>
    Object.hasOwn(target, 'on') &&
    !hasMethods(target, 'off') &&
    (mentions(target, 'on', /this\.events\[[^]*\.push\([^]*\.filter\(/) ||
      mentions(target, 'emit', /for\s*\([^;]*this\.events\[\w+]\s*\|\|\s*\[][^;]*\.length;[^]*]\(\.\.\./)),
  {
    label: 'nanoevents',
    publish: ['emit'],
    subscribe: ['on'],
    unsubscribe: [],
    returnsHandle: true,
    ...propertyLists('events'),
  },
);
