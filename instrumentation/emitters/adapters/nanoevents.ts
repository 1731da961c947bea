import { hasMethods, mentions } from '../adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { listedAdapter } from '../listed/trace-listed.ts';

export const nanoevents = listedAdapter(
  (target) =>
    Object.hasOwn(target, 'on') &&
    !hasMethods(target, 'off') &&
    mentions(target, 'on', /this\.events\[[^]*\.push\([^]*\.filter\(/),
  {
    label: 'nanoevents',
    publish: ['emit'],
    subscribe: ['on'],
    unsubscribe: [],
    returnsHandle: true,
    callsInPlace: true,
    ...propertyLists('events'),
  },
);
