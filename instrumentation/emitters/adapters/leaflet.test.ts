import { loadLibrary } from '../testing/load-library.ts';
import { expect, test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';
import { expectSameBehaviour } from '../testing/differential.ts';

freshRecorder();

const EVENTS = 'leaflet/src/core/Events.js';
const { Evented } = loadLibrary(EVENTS);

const subject = {
  Base: Evented,
  names: ['a', 'a', 'b', 'a b'],
  plain: () => new Evented(),
  count: ({ _events = {} }) => Object.values(_events).flat().length,
  operations: {
    on: (layer, { name, listener, context, choice }) =>
      layer[choice ? 'on' : 'addEventListener'](name, listener, context),
    map: (layer, { name, otherName, listener, context, choice }) =>
      layer[['on', 'once', 'off'][choice % 3]]({ [name]: listener, [otherName]: listener }, context),
    once: (layer, { name, listener, context, choice }) =>
      layer[choice ? 'once' : 'addOneTimeEventListener'](name, listener, context),
    fire: (layer, { name, data, choice }) => layer.fire(name, data, choice > 2),
    fireEvent: (layer, { name }) => layer.fireEvent(name),
    off: (layer, { name, listener, context, choice }) =>
      layer[choice ? 'off' : 'removeEventListener'](name, listener, context),
    clear: (layer, { name, choice }) => (choice ? layer.off(name) : layer.clearAllEventListeners()),
    look: (layer, { name, listener, context }) => [
      layer.listens(name, listener, context, true),
      layer.hasEventListeners(name),
    ],
  },
};

testSameBehaviour(subject);

test('propagation behaves the same', () => {
  const family = (Class) => {
    const parent = new Class();
    return Object.assign(new Class().addEventParent(parent), { parent });
  };
  const Traced = loadLibrary(EVENTS).Evented;
  traceEmitter(Traced.prototype);
  // The log would show the parent's lists and its running id.
  const hide = (layer) => {
    for (const key of ['_leaflet_id', '_events', '_firingCount'])
      Object.defineProperty(layer.parent, key, { writable: true, configurable: true, enumerable: false });
    return layer;
  };
  const onParent = Object.entries(subject.operations).map(([name, operate]) => [
    `parent ${name}`,
    (layer, step) => operate(layer.parent, step),
  ]);
  return expectSameBehaviour({
    names: subject.names,
    plain: () => hide(family(Evented)),
    traced: () => hide(family(Traced)),
    operations: {
      ...subject.operations,
      ...Object.fromEntries(onParent.filter(([name]) => name !== 'parent clear')),
    },
  });
});

test("a propagated event is a publish on each parent, with the app's call as its site", () => {
  const Traced = loadLibrary(EVENTS).Evented;
  traceEmitter(Traced.prototype);
  const group = new Traced().on('click', () => {});
  const marker = new Traced().addEventParent(group);
  (function app() {
    marker.fire('click', {}, true);
  })();
  const { publishes, sites } = recorded();
  expect(publishes.map(({ site, deliveries }) => [sites[site].name, deliveries.length])).toEqual([
    ['app', 0],
    ['app', 1],
  ]);
  expect(publishes[0].untraced).toBeDefined();
});

test("a traced class can be extended in Leaflet's own way, again and again", () => {
  const Pin = traced(Evented).extend({}).extend({});
  new Pin().fire('dropped');
  expect(recorded().publishes.map(({ event }) => event)).toEqual(['dropped']);
});
