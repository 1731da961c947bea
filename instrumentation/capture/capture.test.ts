import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { computed, effect, reactive, readonly, ref } from 'vue';
import { unescapeKey } from '../../trace/captured.ts';
import { configure, TracedEvent } from '../index.ts';
import { collectUntil } from '../testing/collect.ts';
import { captured, freshRecorder, wireText } from '../testing/recorded.ts';

freshRecorder();

const tag = ($type, value) => ({ $type, value });

describe('shows faithfully', () => {
  class Order {
    id = 7;
  }
  class Registry extends Map {}
  const form = new FormData();
  form.append('note', 'hello');

  test.each([
    [
      'JSON',
      { a: [1, -2.5, 'x', null, true], $ref: '#', '': {} },
      { a: [1, -2.5, 'x', null, true], $ref: '#', '': {} },
    ],
    ['undefined', { a: undefined }, { a: { $type: 'undefined' } }],
    ['odd numbers', [NaN, -0, -Infinity], ['NaN', '-0', '-Infinity'].map((text) => tag('Number', text))],
    ['a BigInt', { id: 10n }, { id: tag('BigInt', '10') }],
    ['a symbol', Symbol('s'), tag('Symbol', 's')],
    ['a function', function save() {}, tag('Function', 'save')],
    [
      'dates',
      [new Date(0), new Date(NaN)],
      [tag('Date', '1970-01-01T00:00:00.000Z'), tag('Date', 'Invalid Date')],
    ],
    ['a regular expression', /a+/giu, tag('RegExp', '/a+/giu')],
    ['a Set', new Set(['1', '2']), { $type: 'Set', values: ['1', '2'] }],
    ['a Map', new Map([[{ k: 1 }, 2]]), { $type: 'Map', entries: [[{ k: 1 }, 2]] }],
    ['a subclass of Map', new Registry([['a', 1]]), { $type: 'Map', class: 'Registry', entries: [['a', 1]] }],
    ['an instance', new Order(), { $type: 'Object', class: 'Order', fields: { id: 7 } }],
    ['an object with no prototype', Object.assign(Object.create(null), { a: 1 }), { a: 1 }],
    ['a boxed string', new String('abc'), 'abc'],
    [
      'an error with its cause',
      Object.assign(new TypeError('outer', { cause: new Error('inner') }), { code: 5 }),
      {
        $type: 'Error',
        class: 'TypeError',
        fields: {
          name: 'TypeError',
          message: 'outer',
          code: 5,
          cause: { $type: 'Error', class: 'Error', fields: { name: 'Error', message: 'inner' } },
        },
      },
    ],
    [
      'a DOMException',
      new DOMException('stopped', 'AbortError'),
      { $type: 'Error', class: 'DOMException', fields: { name: 'AbortError', message: 'stopped' } },
    ],
    ['a URL', new URL('http://localhost/a?b=1'), tag('URL', 'http://localhost/a?b=1')],
    ['search parameters', new URLSearchParams('b=1'), tag('URLSearchParams', 'b=1')],
    ['headers', new Headers({ accept: 'x' }), { $type: 'Headers', entries: [['accept', 'x']] }],
    ['form data', form, { $type: 'FormData', entries: [['note', 'hello']] }],
    [
      'a file',
      new File(['abc'], 'a.txt', { type: 'text/plain' }),
      { $type: 'Binary', class: 'File', size: 3, name: 'a.txt', mime: 'text/plain' },
    ],
    [
      'binary data',
      [new ArrayBuffer(1e7), new Float32Array(4), Buffer.alloc(2), new DataView(new ArrayBuffer(1))],
      Object.entries({ ArrayBuffer: 1e7, Float32Array: 16, Buffer: 2, DataView: 1 }).map(([name, size]) => ({
        $type: 'Binary',
        class: name,
        size,
      })),
    ],
    [
      'an event',
      new CustomEvent('saved', { detail: { id: 1 } }),
      { $type: 'Event', class: 'CustomEvent', fields: { type: 'saved', target: null, detail: { id: 1 } } },
    ],
    [
      'what has no contents',
      [Promise.resolve(), new WeakMap()],
      ['Promise', 'WeakMap'].map((name) => ({ $type: 'Opaque', class: name })),
    ],
  ])('%s', (_, payload, expected) => {
    expect(captured(payload)).toEqual(expected);
  });

  test('values of another realm', () => {
    const source =
      '({ a: [1], m: new Map([[1, new Set([2])]]), d: new Date(0), r: /x/g, e: new RangeError("e"), b: new Uint8Array(2) })';
    // oxlint-disable-next-line no-eval
    expect(captured(runInNewContext(source))).toEqual(captured((0, eval)(source)));
    expect(captured(runInNewContext(source)).m.$type).toBe('Map');
  });

  test("an app's class that is named like the platform's", () => {
    class Node {
      next = 1;
    }
    expect(captured(new Node())).toEqual({ $type: 'Object', class: 'Node', fields: { next: 1 } });
  });

  test('a cycle as one, and a shared reference as its value', () => {
    const shared = { n: 1 };
    const payload = { a: shared, b: [shared], map: new Map() };
    payload.map.set('root', payload);
    expect(captured(payload)).toEqual({
      a: shared,
      b: [shared],
      map: { $type: 'Map', entries: [['root', { $type: 'Cycle', up: 2 }]] },
    });
  });

  test('data that looks like a tag or a prototype as data', () => {
    const payload = JSON.parse(
      '{"$type":"Redacted","$$type":1,"__proto__":{"polluted":1},"constructor":2,"toJSON":3}',
    );
    const copy = captured(payload);
    expect(copy.$type).toBeUndefined();
    expect(copy.polluted).toBeUndefined();
    expect(Object.entries(copy).map(([key, value]) => [unescapeKey(key), value])).toEqual(
      Object.entries(payload),
    );
  });
});

test("a regular expression keeps its flags, and neither its getters nor an impostor's run", () => {
  const get = vi.fn<() => void>();
  const traps = Object.fromEntries(
    ['source', 'flags', 'global', 'toString', Symbol.match, Symbol.toPrimitive].map((key) => [key, { get }]),
  );
  const real = Object.defineProperties(runInNewContext('/a+/dgimsuy'), traps);
  expect(captured([real, Object.create(RegExp.prototype, traps)])).toEqual([
    { $type: 'RegExp', value: '/a+/dgimsuy' },
    { $type: 'Opaque', class: 'RegExp' },
  ]);
  expect(get).not.toHaveBeenCalled();
});

test('digits under an id are not taken for a card number', () => {
  const digits = '4111111111111111';
  const ids = { id: +digits, orderId: digits, user_ids: [digits] };
  expect(captured(ids)).toEqual(ids);
  expect(
    JSON.stringify(captured([{ id: 1 }, digits, { paid: digits, cardId: +digits, id: { of: digits } }])),
  ).not.toContain('4111');
});

describe('leaves the app alone', () => {
  test('no getter, toJSON, iterator, conversion or override runs', () => {
    const ran = vi.fn();
    const trap = (Base) =>
      class extends Base {
        static {
          for (const key of [
            Symbol.toStringTag,
            'size',
            'byteLength',
            'href',
            'source',
            'global',
            'message',
            'name',
            'type',
          ]) {
            Object.defineProperty(this.prototype, key, { get: ran, set() {} });
          }
          for (const key of [
            Symbol.iterator,
            Symbol.toPrimitive,
            'toJSON',
            'entries',
            'values',
            'toString',
            'toISOString',
            'getTime',
          ]) {
            Object.defineProperty(this.prototype, key, { value: ran });
          }
        }
      };
    const withGetter = (object, key) => Object.defineProperty(object, key, { get: ran, enumerable: true });
    const others = [Object, Array, Map, Set, Date, Error, ArrayBuffer].map((Base) => new (trap(Base))());
    others.push(
      new (trap(URL))('http://localhost/'),
      new (trap(RegExp))('x'),
      withGetter(() => {}, 'name'),
    );
    const copy = captured({
      object: withGetter({ toJSON: ran }, 'lazy'),
      array: withGetter([], '0'),
      others,
    });
    expect(ran).not.toHaveBeenCalled();
    expect(copy).toMatchObject({ object: { lazy: { $type: 'Getter' } }, array: [{ $type: 'Getter' }] });
  });

  test('a payload can be collected while its publish is in the buffer', async () => {
    const held = (() => {
      const payload = { bytes: new ArrayBuffer(1e7), list: [{}] };
      captured(payload);
      return [payload, payload.bytes, payload.list[0]].map((each) => new WeakRef(each));
    })();
    expect(await collectUntil(() => held.every((each) => !each.deref()))).toBe(true);
    expect(wireText().join()).toContain('ArrayBuffer');
  });

  test('what cannot be read is shown as such, beside what can', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const endless = new Proxy({}, { getPrototypeOf: () => endless });
    expect(captured({ proxy, impostor: Object.create(Map.prototype), endless, fine: 1 })).toEqual({
      proxy: { $type: 'Opaque', class: 'Object' },
      impostor: { $type: 'Opaque', class: 'Map' },
      endless: {},
      fine: 1,
    });
  });

  test("Vue's proxies and refs are read through, and the running effect gains no dependency", () => {
    const state = reactive({ list: [{ n: 1 }], map: new Map([['k', 1]]), count: ref(2) });
    const derive = vi.fn(() => state.count);
    const copies = [];
    effect(() => copies.push(captured({ state: readonly(state), lazy: computed(derive) })));
    state.added = true;
    state.list.push({ n: 2 });
    state.list[0].n++;
    state.map.set('other', 2);
    state.count++;
    expect(copies).toHaveLength(1);
    expect(derive).not.toHaveBeenCalled();
    expect(copies[0].state).toEqual({
      list: [{ n: 1 }],
      map: { $type: 'Map', entries: [['k', 1]] },
      count: { $type: 'Object', class: 'Ref', fields: { value: 2 } },
    });
  });

  test('a toJSON on the built-in prototypes does not rewrite the trace', () => {
    Array.prototype.toJSON = () => 'rewritten'; // oxlint-disable-line no-extend-native
    let batches;
    try {
      new (class extends TracedEvent<unknown> {})().publish([1]);
      batches = wireText();
    } finally {
      delete Array.prototype.toJSON;
    }
    expect(JSON.parse(batches[0]).publishes[0][5]).toEqual([1]);
  });
});

describe('marks every cut with what was left out', () => {
  const range = (length) => Array.from({ length }, (_, index) => index);

  test('breadth', () => {
    configure({ limits: { breadth: 2 } });
    expect(captured(range(5))).toEqual([0, 1, { $type: 'Cut', limit: 'breadth', omitted: 3 }]);
    expect(captured(new Set(range(5)))).toEqual({ $type: 'Set', values: [0, 1], omitted: 3 });
    expect(captured(new Map(range(3).entries()))).toMatchObject({ entries: { length: 2 }, omitted: 1 });
    expect(captured({ a: 1, b: 2, c: 3 })).toEqual({ $type: 'Object', fields: { a: 1, b: 2 }, omitted: 1 });
    expect(captured(new Headers({ a: '1', b: '2', c: '3' }))).toMatchObject({ omitted: true });
    expect(captured(Array(2 ** 32 - 1)).at(-1).omitted).toBe(2 ** 32 - 3);
  });

  test('depth', () => {
    configure({ limits: { depth: 2 } });
    expect(captured({ a: { b: [1], c: 1 } })).toEqual({
      a: { b: { $type: 'Cut', limit: 'depth', class: 'Array' }, c: 1 },
    });
  });

  test('string length', () => {
    configure({ limits: { stringLength: 5 } });
    expect(captured(['12345', 'x'.repeat(1e6)])).toEqual([
      '12345',
      { $type: 'String', value: 'xxxxx', length: 1e6 },
    ]);
  });

  test('the budget, even for a graph with more paths than could be walked', () => {
    configure({ limits: { payloadSize: 2000 } });
    let graph = range(100);
    for (let level = 0; level < 7; level++) graph = Array(100).fill(graph);
    const copy = captured(graph);
    expect(JSON.stringify(copy).length).toBeLessThanOrEqual(2000);
    expect(copy.at(-1)).toEqual({ $type: 'Cut', limit: 'budget', omitted: 99 });
  });

  test('a huge object has its keys listed once, and says so afterwards', () => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    const huge = new Proxy({ ...range(5000) }, { ownKeys });
    expect(captured(huge)).toMatchObject({ omitted: 4900 });
    huge[0] = 'changed';
    expect(captured(huge)).toMatchObject({ omitted: 4900, stale: true, fields: { 0: 'changed' } });
    expect(ownKeys).toHaveBeenCalledTimes(1);
  });
});
