import { listedAdapter } from '../listed/listed-adapter.ts';
import { readFields } from '../listed/listed-entry.ts';
import { type Lists, propertyLists } from '../listed/property-lists.ts';
import { hasMethods, mentions } from '../members.ts';

interface Aggregator {
  eventLookup?: Lists;
  /** The field is `messageType` in Aurelia 1 and `type` in Aurelia 2. */
  messageHandlers: { messageType?: unknown; type?: unknown }[];
}

const channels = propertyLists('eventLookup');
const classOfHandler = ({ messageType, type }: Aggregator['messageHandlers'][number]): unknown =>
  messageType ?? type;
const classesOf = (self: Aggregator): unknown[] => [...new Set(self.messageHandlers.map(classOfHandler))];

/** A key is a channel's name, or the class of messages that a handler takes. */
export const aurelia = listedAdapter<Aggregator>(
  (target) =>
    hasMethods(target, 'publish', 'subscribe') &&
    (('eventLookup' in target && 'messageHandlers' in target) ||
      ['publish', 'subscribe', 'constructor'].some((name) =>
        mentions(target, name, /\.eventLookup\b[^]*\.messageHandlers\b/),
      )),
  {
    label: 'EventAggregator',
    publish: ['publish'],
    subscribe: ['subscribe', 'subscribeOnce'],
    unsubscribe: [],
    returnsHandle: true,
    // The wrapper of `subscribeOnce` does not say which function it stands for.
    unwrapOnce: (stored, given) => given ?? stored,
    // The field is `callback` in Aurelia 1 and `cb` in Aurelia 2.
    readRecord: (handler) => readFields(handler, 'callback') ?? readFields(handler, 'cb'),
    keys: (self) => [...channels.keys(self), ...classesOf(self)],
    get: (self, key) =>
      typeof key === 'string'
        ? channels.get(self, key)
        : self.messageHandlers.filter((handler) => classOfHandler(handler) === key),
    set: channels.set,
    routes: (self, message) =>
      typeof message === 'string'
        ? [message]
        : classesOf(self).filter((Class) => typeof Class === 'function' && message instanceof Class),
    payload: (args) => (typeof args[0] === 'string' ? args.slice(1) : args.slice(0, 1)),
  },
);
