import { ownValue } from '../../capture/own-value.ts';
import { listedAdapter } from '../listed/listed-adapter.ts';
import { propertyLists } from '../listed/property-lists.ts';
import { chainOf, isFunction, mentions } from '../members.ts';

/** Its class says whether it puts a prefix before names. */
function isItsPrototype(link: object): boolean {
  const Class = ownValue(link, 'constructor');
  return isFunction(Class) && Object.hasOwn(Class, 'prefixed') && Object.hasOwn(link, 'emit');
}

export const eventemitter3 = listedAdapter(
  (target) =>
    chainOf(target).some(isItsPrototype) ||
    mentions(target, 'emit', /\._events\b[^]*\.fn\b[^]*\.once\b[^]*\.removeListener\(/),
  {
    label: 'EventEmitter',
    publish: ['emit'],
    subscribe: ['on', 'addListener', 'once'],
    unsubscribe: ['off', 'removeListener', 'removeAllListeners'],
    inspect: ['listeners', 'listenerCount'],
    sharesRecords: { comparedBy: ['removeListener', 'listeners'] },
    ...propertyLists('_events'),
  },
);
