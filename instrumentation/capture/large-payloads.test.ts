import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { configure, TracedEvent } from '../index.ts';
import { DEFAULT_LIMITS } from '../options/limits.ts';
import { captured, freshRecorder, recorded } from '../testing/recorded.ts';
import { capturePayload } from './capture-payload.ts';
import { LargeObjects } from './large-objects.ts';

freshRecorder();

const range = (length) => Array.from({ length }, (_, index) => index);
const fields = (count, value) =>
  Object.fromEntries(range(count).map((index) => [`field${index}`, value(index)]));
const tree = (depth) => fields(12, (index) => (depth > 0 ? tree(depth - 1) : index));
const sizeOf = (copy) => JSON.stringify(copy).length;

class Viewer {
  pages = range(300).map((index) => ({ index, text: 'lorem ipsum '.repeat(20) }));
  title = 'Report';
  scale = 1.5;
}

describe('near fields come first', () => {
  test.each([
    ['a plain graph', () => tree(3)],
    ['an instance', () => new Viewer()],
    ['a list', () => new Viewer().pages],
    ['a map', () => new Map(new Viewer().pages.entries())],
  ])('%s crowds out nothing beside it', (_, large) => {
    const near = { pageNumber: 3, at: new Date(0), range: { from: 1, to: [2, 3] } };
    const expected = { ...near, at: { $type: 'Date', value: '1970-01-01T00:00:00.000Z' } };
    expect(captured({ source: large(), ...near })).toMatchObject(expected);
    expect(captured([large(), 3, near])).toMatchObject([expect.anything(), 3, expected]);
    const event = new CustomEvent('turn', { detail: { source: large(), ...near } });
    expect(captured(event).fields.detail).toMatchObject(expected);
  });

  test('every simple field of the root is kept, whatever stands before it', () => {
    class Message {}
    const simple = fc.oneof(fc.integer(), fc.boolean(), fc.stringMatching(/^[b-h ]{0,30}$/));
    const large = [tree(2), tree(3), new Viewer(), new Viewer().pages, fields(50, () => 'x'.repeat(250))];
    const members = fc.array(fc.oneof(simple, fc.constantFrom(...large)), { maxLength: 60 });
    fc.assert(
      fc.property(members, fc.boolean(), (values, isInstance) => {
        const root = Object.assign(
          isInstance ? new Message() : {},
          fields(values.length, (at) => values[at]),
        );
        const copy = captured(root);
        const kept = Object.entries(root).filter(([, value]) => typeof value !== 'object');
        expect(copy.fields ?? copy).toMatchObject(Object.fromEntries(kept));
        expect(sizeOf(copy)).toBeLessThanOrEqual(16_000);
      }),
      { seed: 11, numRuns: 40 },
    );
  });

  test('a long list of rows gives whole rows from its front, and counts the rest', () => {
    const { pages } = new Viewer();
    const { rows } = captured({ rows: pages });
    expect(rows.slice(0, 40)).toEqual(pages.slice(0, 40));
    expect(rows.length - 1 + rows.at(-1).omitted).toBe(300);
  });
});

describe('an object that leads into a large graph', () => {
  test('is a small preview, marked as one', () => {
    const { source } = captured({ source: new Viewer() });
    expect(source).toMatchObject({ class: 'Viewer', preview: true, fields: { title: 'Report', scale: 1.5 } });
    expect(sizeOf(source)).toBeLessThan(1000);
    expect(captured({ source: tree(3) }).source.preview).toBe(true);
  });

  test('shows its telling fields before its private and empty ones', () => {
    const sprite = { ...fields(40, () => null), _cache: 'x'.repeat(900), scene: tree(3), x: 7, name: 'coin' };
    expect(captured({ sprite }).sprite.fields).toMatchObject({ x: 7, name: 'coin' });
  });

  test('names each nested object before it opens any, also after other previews', () => {
    class Scene {
      sprites = [];
    }
    const scene = new Scene();
    scene.sprites = range(500).map((x) => ({ scene, x }));
    const sprite = { scene, x: 1, siblings: scene.sprites };
    const { source, holder } = captured({ source: sprite, holder: { sprite } });
    expect(Object.keys(source.fields)).toEqual(['scene', 'x', 'siblings']);
    expect(Object.keys(holder.fields)).toEqual(['sprite']);
  });

  test('keeps its secrets hidden', () => {
    const viewer = Object.assign(new Viewer(), { password: 'plum-41', account: { apiKey: 'plum-42' } });
    configure({ redact: { paths: ['source.title'] } });
    expect(JSON.stringify(captured({ source: viewer }))).not.toMatch(/plum|Report/);
  });

  test('is not walked again at each publish', () => {
    const ownKeys = vi.fn(Reflect.ownKeys);
    const scene = { layers: { ...tree(0), all: fields(40, () => new Proxy(tree(1), { ownKeys })) } };
    let time = 0;
    const settings = { limits: DEFAULT_LIMITS, rules: [], largeObjects: new LargeObjects(() => time) };
    capturePayload([{ scene }], 'tick', settings);
    const firstWalk = ownKeys.mock.calls.length;
    for (; time < 50_000; time += 100) capturePayload([{ time, scene }], 'tick', settings);
    expect(firstWalk).toBeGreaterThan(5);
    // Each of the 500 previews looks into one of them.
    expect(ownKeys.mock.calls.length).toBeLessThan(2 * 500);
  });
});

describe('what fits is copied whole', () => {
  class Cart {
    constructor(public lines) {}
  }
  const lines = (count) => range(count).map((index) => ({ sku: `A-${index}`, price: { cents: index } }));
  const whole = (count) => ({ $type: 'Object', class: 'Cart', fields: { lines: lines(count) } });

  test('up to nearly the whole budget', () => {
    const payload = range(95).map((index) => range(30).map((each) => index * 100 + each + 0.5 * (each % 2)));
    configure({ limits: { payloadSize: Math.round(sizeOf(payload) * 1.12) } });
    expect(captured(payload)).toEqual(payload);
  });

  test('beside what does not', () => {
    expect(captured({ source: new Viewer(), cart: new Cart(lines(90)) }).cart).toEqual(whole(90));
  });

  test('after other instances of its class did not', () => {
    for (let count = 0; count < 40; count++) captured(new Cart(new Viewer().pages.slice(0, 90)));
    expect(captured(new Cart(lines(3)))).toEqual(whole(3));
  });

  test('once it has shrunk', () => {
    const cart = new Cart(lines(500));
    expect(captured(cart).preview).toBe(true);
    cart.lines.length = 90;
    expect(captured(cart)).toEqual(whole(90));
    cart.lines = lines(500);
    for (let count = 0; count < 50; count++) captured(cart);
    cart.lines.length = 3;
    expect(captured(cart)).toEqual(whole(3));
  });

  test('and no finding is believed for more than half a second', () => {
    const large = new LargeObjects(() => 0);
    const object = {};
    const need = { size: 20_000, depth: 1 };
    let longest = 0;
    let walkedAt = 0;
    for (let time = 0; time < 5e6; time += 1000) {
      if (large.needOf(object, { time })) {
        longest = Math.max(longest, time - walkedAt);
      } else {
        large.noteNeed(object, need, time);
        walkedAt = time;
      }
    }
    expect(longest).toBe(500_000);
  });
});

describe('the describe option', () => {
  class Money {
    #cents = 1999;
    format() {
      return `€${this.#cents / 100}`;
    }
  }

  test('stands in for a value at any level, and leaves the others', () => {
    configure({ describe: (value) => (value instanceof Money ? value.format() : undefined) });
    expect(captured(new Money())).toBe('€19.99');
    expect(captured({ prices: [new Money()], n: 1 })).toEqual({ prices: ['€19.99'], n: 1 });
  });

  test('gives a result that is redacted and bounded', () => {
    const result = { password: 'plum-41', note: 'kim@example.com', list: range(500) };
    configure({ describe: (value) => (value instanceof Money ? result : undefined) });
    expect(captured(new Money())).toEqual({
      password: { $type: 'Redacted', rule: 'key:password' },
      note: '[redacted:email]',
      list: [...range(100), { $type: 'Cut', limit: 'breadth', omitted: 400 }],
    });
  });

  test('is held back by an allow-list like any other value', () => {
    configure({
      describe: (value) => (value instanceof Money ? 'dear' : undefined),
      redact: { allow: ['id'] },
    });
    expect(captured({ id: 1, price: new Money() })).toEqual({
      id: 1,
      price: { $type: 'Redacted', rule: 'redact.allow' },
    });
  });

  test('harms nothing if it throws, publishes, or wraps each value without end', () => {
    configure({
      describe() {
        throw new Error('broken');
      },
    });
    expect(captured({ a: 1 })).toEqual({ a: 1 });
    configure({ describe: () => new TracedEvent<unknown>().publish({}) });
    expect(captured({ a: 1 })).toEqual({ a: 1 });
    expect(recorded().publishes).toHaveLength(1);
    configure({ describe: () => ({ inner: {} }) });
    expect(JSON.stringify(captured({}))).toContain('"$type":"Cut"');
  });

  test('must be a function', () => {
    expect(() => configure({ describe: 'x' })).toThrow('options.describe must be a function');
  });
});
