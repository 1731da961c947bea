import { ownValue } from '../../../capture/own-value.ts';
import type { Adapter } from '../../adapter.ts';
import { asAppCall } from '../../app-call.ts';
import { tracedListMethod } from '../../listed/list-methods.ts';
import { traceListed } from '../../listed/listed-adapter.ts';
import { type FindEmitter, listedEmitterOf } from '../../listed/listed-emitter.ts';
import type { ListedLibrary } from '../../listed/listed-library.ts';
import { propertyLists } from '../../listed/property-lists.ts';
import { chainOf, isFunction, mentions } from '../../members.ts';
import { DirectCallEmitter } from './direct-calls.ts';
import { readRecord } from './record-cell.ts';

/** Its class says whether it puts a prefix before names. */
function isItsPrototype(link: object): boolean {
  const Class = ownValue(link, 'constructor');
  return isFunction(Class) && Object.hasOwn(Class, 'prefixed') && Object.hasOwn(link, 'emit');
}

const library: ListedLibrary = {
  label: 'EventEmitter',
  publish: ['emit'],
  subscribe: ['on', 'addListener', 'once'],
  unsubscribe: ['off', 'removeListener', 'removeAllListeners'],
  ...propertyLists('_events'),
  readRecord,
};

const findEmitter: FindEmitter = (receiver) => listedEmitterOf(receiver, library, DirectCallEmitter);

export const eventemitter3: Adapter = {
  recognises: (target) =>
    chainOf(target).some(isItsPrototype) ||
    mentions(target, 'emit', /\._events\b[^]*\.fn\b[^]*\.once\b[^]*\.removeListener\(/),
  trace(tracing) {
    traceListed(tracing, library, findEmitter);
    // During an app's call, a record gives the listener itself without the cost of looking at the stack.
    tracing.patch(['listeners', 'listenerCount'], (original) =>
      asAppCall(tracedListMethod(original, 'inspect', library, findEmitter)),
    );
  },
};
