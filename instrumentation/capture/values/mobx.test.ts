import { createRequire } from 'node:module';
import { transformSync } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { captured, freshRecorder } from '../../testing/recorded.ts';

freshRecorder();

const require = createRequire(import.meta.url);
const instance = (name, fields) => ({ $type: 'Object', class: name, fields });

/** As the only copy in the program. */
function load(build) {
  delete globalThis.__mobxGlobals;
  delete globalThis.__mobxInstanceCount;
  const mobx = require(build);
  mobx.configure({ enforceActions: 'never' });
  return mobx;
}

function dependenciesOfPublishing(mobx, payload) {
  const stop = mobx.autorun(() => captured(payload));
  const { dependencies = [] } = mobx.getDependencyTree(stop);
  stop();
  return dependencies;
}

describe.each([
  'mobx',
  'mobx/dist/mobx.cjs.production.min.js',
  'mobx6',
  'mobx6/dist/mobx.cjs.production.min.js',
])('%s', (build) => {
  let mobx;
  beforeAll(() => {
    mobx = load(build);
  });

  test('a reaction depends on nothing that it publishes, from the first time on', () => {
    const { observable } = mobx;
    const payload = observable({
      list: [{}],
      map: new Map([[1, {}]]),
      set: new Set([1]),
      box: observable.box(1),
    });
    expect(dependenciesOfPublishing(mobx, payload)).toEqual([]);
  });

  test('a reaction still depends on what it reads after a publish', () => {
    const state = mobx.observable({ count: 0 });
    const seen = [];
    const stop = mobx.autorun(() => seen.push([captured({}), state.count][1]));
    state.count++;
    stop();
    expect(seen).toEqual([0, 1]);
  });

  test('objects, arrays, maps, sets and boxes show their current contents', () => {
    const state = mobx.observable({
      gone: 1,
      list: [{ id: 1 }],
      map: new Map([['a', 1]]),
      set: new Set([2]),
    });
    captured(state);
    delete state.gone;
    state.password = 'plum-orchard';
    state.box = mobx.observable.box(3);
    expect(captured(state)).toEqual({
      list: [{ id: 1 }],
      map: { $type: 'Map', class: 'ObservableMap', entries: [['a', 1]] },
      set: { $type: 'Set', class: 'ObservableSet', values: [2] },
      password: { $type: 'Redacted', rule: 'key:password' },
      box: instance('ObservableValue', { value: 3 }),
    });
  });

  test('a class shows plain and observable fields, and no computed is evaluated', () => {
    let runs = 0;
    class Todo {
      id = 7;
      title = 'milk';
      constructor() {
        mobx.makeAutoObservable(this, { id: false });
      }
      get loud() {
        return ++runs;
      }
    }
    expect(captured(new Todo())).toEqual(instance('Todo', { id: 7, title: 'milk' }));
    expect(runs).toBe(0);
  });

  test('decorated accessors are shown, read yet or not', () => {
    const source = `class Todo {
      @observable accessor title = 'milk';
      @observable accessor tags = ['shop'];
      @computed get loud() { throw new Error('evaluated') }
    }`;
    const { code } = transformSync(source, { target: 'es2022' });
    // oxlint-disable-next-line no-implied-eval
    const todo = new Function('{ observable, computed }', `${code}; return new Todo()`)(mobx);
    todo.title = 'tea';
    expect(captured(todo)).toEqual(instance('Todo', { title: 'tea', tags: ['shop'] }));
    expect(dependenciesOfPublishing(mobx, todo)).toEqual([]);
  });

  test('long collections are cut, and the rest counted', () => {
    const numbers = [...Array(3000).keys()];
    const entries = numbers.map((each) => [`k${each}`, each]);
    expect(captured(mobx.observable(numbers)).at(-1).omitted).toBe(2900);
    expect(captured(mobx.observable.map(entries)).omitted).toBe(2900);
    const wide = mobx.observable(Object.fromEntries(entries));
    captured(wide);
    expect(captured(wide)).toMatchObject({ fields: { k1: 1 }, omitted: 2900, stale: true });
  });
});

test('a copy with isolated state is read, and adds no dependency once it has been met', () => {
  const mobx = load('mobx/dist/mobx.umd.development.js');
  mobx.configure({ isolateGlobalState: true });
  expect(captured(mobx.observable({ a: [1] }))).toEqual({ a: [1] });
  expect(dependenciesOfPublishing(mobx, mobx.observable({ b: [1] }))).toEqual([]);
});
