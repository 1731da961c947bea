import { BACKBONE_1_1 } from './load-library.ts';

const remove = (method: string) => (emitter, name, listener) => emitter[method](name, listener);
const clear = (method: string) => (emitter, name) => emitter[method](name);
const clearAll = (method: string) => (emitter) => emitter[method]();
const everyWay = (method: string) => [remove(method), clear(method), clearAll(method)];

const USUAL = {
  /** Picks the class from the module. */
  classIn: (module) => module,
  on: 'on',
  once: 'once',
  emit: 'emit',
  /** It logs a listener's error and goes on. */
  catches: false,
};
const NODE = {
  removers: [
    remove('off'),
    remove('removeListener'),
    clear('removeAllListeners'),
    clearAll('removeAllListeners'),
  ],
};
const EVENTEMITTER2 = { ...NODE, path: 'eventemitter2' };
const COMPONENT = {
  removers: [...everyWay('off'), remove('removeEventListener'), clearAll('removeAllListeners')],
};
const BACKBONE = {
  classIn: ({ Model }) => Model,
  emit: 'trigger',
  removers: [...everyWay('off'), remove('unbind'), (emitter, _, listener) => emitter.off(null, listener)],
  onAll: (emitter, listener) => emitter.on('all', listener),
};
const AURELIA = {
  classIn: ({ EventAggregator }) => EventAggregator,
  on: 'subscribe',
  once: 'subscribeOnce',
  emit: 'publish',
  removers: [(_, __, ___, handle) => handle.dispose()],
};

/** How to do the same few things with each library whose lists of listeners can be read. */
export const LISTED_LIBRARIES = Object.entries({
  'node:events': NODE,
  events: { ...NODE, path: 'events/events.js' },
  eventemitter3: { removers: [...NODE.removers, clear('off')] },
  eventemitter2: { ...EVENTEMITTER2, onAll: (emitter, listener) => emitter.onAny(listener) },
  'eventemitter2 with wildcards': {
    ...EVENTEMITTER2,
    args: [{ wildcard: true }],
    onAll: (emitter, listener) => emitter.on('**', listener),
  },
  mitt: {
    classIn: undefined,
    create: (module) => (module.default ?? module)(),
    once: undefined,
    removers: [remove('off'), clear('off')],
    onAll: (emitter, listener) => emitter.on('*', listener),
  },
  nanoevents: {
    classIn: undefined,
    create: ({ createNanoEvents }) => createNanoEvents(),
    once: undefined,
    removers: [(_, __, ___, unbind) => unbind()],
  },
  'tiny-emitter': { removers: [remove('off'), clear('off')] },
  'component-emitter': COMPONENT,
  'component-emitter 1': { ...COMPONENT, path: 'component-emitter1' },
  backbone: BACKBONE,
  'backbone 1.1': { ...BACKBONE, path: BACKBONE_1_1 },
  leaflet: {
    path: 'leaflet/src/core/Events.js',
    classIn: ({ Evented }) => Evented,
    emit: 'fire',
    removers: [...everyWay('off'), remove('removeEventListener'), clearAll('clearAllEventListeners')],
  },
  'aurelia-event-aggregator': { ...AURELIA, catches: true },
  '@aurelia/kernel': AURELIA,
}).map(([title, library]) => ({ title, path: title, ...USUAL, ...library }));
