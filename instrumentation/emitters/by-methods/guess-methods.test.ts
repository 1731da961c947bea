import mitt from 'mitt';
import { legacy_createStore as createStore } from 'redux';
import { expect, test } from 'vitest';
import { traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';

freshRecorder();

function makeBus(names) {
  const lists = {};
  const roles = {
    publish: (name, value) => (lists[name] ?? []).slice().forEach((listener) => listener(value)),
    subscribe: (name, listener) => void (lists[name] ??= []).push(listener),
    unsubscribe: (name, listener) => void (lists[name] = lists[name].filter((each) => each !== listener)),
  };
  return Object.fromEntries(Object.entries(names).map(([name, role]) => [name, roles[role]]));
}

function story() {
  const { publishes, subscriptions } = recorded();
  const nameOf = ({ subscription }) => subscriptions.find(({ id }) => id === subscription).name;
  return publishes.map(({ event, deliveries }) => `${event}: ${deliveries.map(nameOf).join()}`);
}

test.each([
  ['fire', 'on', 'off'],
  ['dispatch', 'addListener', 'removeListener'],
  ['trigger', 'bind', 'unbind'],
  ['$emit', '$on', '$off'],
  ['broadcast', 'subscribe', 'unsubscribe'],
])('%s, %s and %s need no options', (publish, subscribe, unsubscribe) => {
  const bus = traceEmitter(
    makeBus({ [publish]: 'publish', [subscribe]: 'subscribe', [unsubscribe]: 'unsubscribe' }),
  );
  function onSaved() {}
  bus[subscribe]('saved', onSaved);
  bus[publish]('saved');
  bus[unsubscribe]('saved', onSaved);
  bus[publish]('saved');
  expect(story()).toEqual(['saved: onSaved', 'saved: ']);
});

test('private twins and `one` are traced, each subscription once', () => {
  const bus = makeBus({ dispatch: 'publish', _on: 'subscribe', _off: 'unsubscribe' });
  Object.assign(bus, {
    on: (name, listener) => bus._on(name, listener),
    off: (name, listener) => bus._off(name, listener),
    one(name, listener) {
      const once = () => [bus.off(name, once), listener()];
      bus.on(name, once);
    },
  });
  traceEmitter(bus);
  bus.on('page', function outer() {});
  bus._on('page', function inner() {});
  bus.one('page', function first() {});
  bus.dispatch('page');
  bus.dispatch('page');
  expect(story()).toEqual(['page: outer,inner,first', 'page: outer,inner']);
});

test("a store's subscribe takes no name, and another verb beside emit is left alone", () => {
  const store = traceEmitter(
    createStore(() => 0),
    { name: 'store' },
  );
  store.subscribe(function render() {});
  store.dispatch({ type: 'add' });
  traceEmitter({ ...makeBus({ emit: 'publish', on: 'subscribe' }), fire() {} }).fire('bullet');
  expect(story()).toEqual(['store: render']);
});

test('a listener that the bus calls past its publish method is in the trace', () => {
  const bus = traceEmitter(makeBus({ emit: 'publish', on: 'subscribe', receive: 'publish' }), {
    methods: { publish: 'emit', subscribe: 'on' },
  });
  bus.on('news', function read() {});
  bus.receive('news', { id: 7 });
  expect(story()).toEqual(['news: read']);
  expect(recorded().publishes[0].payload).toEqual({ id: 7 });
});

test('the error proposes the exact options, or the property that holds the emitter', () => {
  expect(() => traceEmitter(makeBus({ shout: 'publish', hear: 'subscribe', ignore: 'unsubscribe' }))).toThrow(
    "{ methods: { publish: 'shout', subscribe: 'hear', unsubscribe: 'ignore' } }",
  );
  expect(() => traceEmitter({ title: 'app', events: mitt() })).toThrow('traceEmitter(object.events)');
});
