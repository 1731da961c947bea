import { BACKBONE_1_1, loadLibrary } from '../testing/load-library.ts';
import { describe, expect, test } from 'vitest';
import { traced, traceEmitter } from '../../index.ts';
import { freshRecorder, recorded } from '../../testing/recorded.ts';
import { testSameBehaviour } from '../testing/differential-suite.ts';

freshRecorder();

describe.each([
  ['Backbone 1.6', 'backbone'],
  ['Backbone 1.1', BACKBONE_1_1],
])('%s', (_, path) => {
  const { Model, Events } = loadLibrary(path);
  const views = new WeakMap();
  const viewOf = (model) => views.get(model) ?? views.set(model, { ...Events }).get(model);
  // Other emitters would show their running ids in the log.
  const asContext = (model) => Object.defineProperties(viewOf(model), HIDDEN);
  const HIDDEN = Object.fromEntries(
    ['_listenId', '_listeningTo'].map((key) => [key, { writable: true, enumerable: false }]),
  );

  testSameBehaviour(
    {
      Base: Model,
      names: ['a', 'a', 'b', 'all', 'a b', 'change'],
      plain: () => new Model(),
      deliveries: 'atLeast',
      count: ({ _events = {} }) => Object.values(_events).flat().length,
      operations: {
        on: (model, { name, listener, context, choice }) =>
          model[choice ? 'on' : 'bind'](name, listener, context),
        map: (model, { name, otherName, listener, context, choice }) =>
          model[['on', 'once', 'off'][choice % 3]]({ [name]: listener, [otherName]: listener }, context),
        once: (model, { name, listener, context }) => model.once(name, listener, context),
        listen: (model, { name, listener, choice }) =>
          void asContext(model)[choice % 2 ? 'listenTo' : 'listenToOnce'](model, name, listener),
        stop: (model, { name, listener, choice }) =>
          void asContext(model).stopListening(...[model, name, listener].slice(0, choice)),
        trigger: (model, { name, data, choice }) => model.trigger(name, ...Array(choice).fill(data)),
        triggerMap: (model, { name, otherName, data }) => model.trigger({ [name]: 1, [otherName]: 2 }, data),
        set: (model, { choice }) => model.set('value', choice),
        off: (model, { name, listener, context, choice }) =>
          choice
            ? model.off(choice > 1 ? name : null, choice === 2 ? null : listener, context)
            : model.unbind(),
        look: ({ _events = {} }) => Object.entries(_events).map(([name, list]) => [name, list.length]),
      },
    },
    60,
  );

  const reached = () => {
    const { publishes, subscriptions, sites } = recorded();
    return publishes.map(({ event, deliveries }) => [
      event,
      ...deliveries.map(({ subscription }) => {
        const { name, site } = subscriptions.find(({ id }) => id === subscription);
        return `${name} from ${sites[site].name}`;
      }),
    ]);
  };
  function render() {}

  test('tracing Backbone itself traces all its classes', () => {
    const Backbone = traceEmitter(loadLibrary(path));
    const todos = new Backbone.Collection([{}]);
    const view = { ...Backbone.Events };
    (function app() {
      view.listenTo(todos, 'change:done', render);
      Backbone.on('saved', render);
    })();
    todos.at(0).trigger('change:done', todos.at(0));
    view.stopListening();
    todos.trigger('change:done');
    Backbone.trigger('saved');
    expect(reached().slice(-3)).toEqual([
      ['change:done', 'render from app'],
      ['change:done'],
      ['saved', 'render from app'],
    ]);
  });

  test('a traced class can be extended, and several names are several subscriptions and publishes', () => {
    const Todo = traced(Model)
      .extend({ defaults: { done: false } })
      .extend({});
    const todo = new Todo();
    (function app() {
      todo.on('x y', render, class Context {});
      todo.once({ 'y z': render });
    })();
    todo.trigger('x y z');
    expect(todo.get('done')).toBe(false);
    expect(reached().slice(-3)).toEqual([
      ['x', 'render from app'],
      ['y', 'render from app', 'render from app'],
      ['z', 'render from app'],
    ]);
  });
});
