import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { compileFilter } from './compile-filter.ts';
import { exactTerm, parseFilter } from './parse-filter.ts';

const builder = new TraceBuilder();
builder.trace.contexts.push({
  id: 'c2',
  kind: 'worker',
  url: 'http://localhost/sync.js',
  timerResolution: 0.1,
});
const bus = builder.bus('Store');
const view = builder.subscribe('cart:add', 'CartView.render', { bus });
const risk = builder.subscribe('cart:added', 'Risk.check', { bus, schedule: 'ui' });
builder.subscribe('logout', 'Session.end', { bus });
const add = builder.publish('cart:add', {
  bus,
  from: 'Form.submit',
  payload: { sku: 'red hat' },
  deliveries: [{ to: view, duration: 8 }],
});
builder.publish('cart:added', {
  bus,
  from: 'CartView.render',
  cause: add.deliveries[0].id,
  deliveries: [{ to: risk, duration: 1, outcome: 'threw' }],
});
builder.publish('Tick', { context: 'c2', from: 'Feed.tick' });
const store = builder.store();

const shown = (text) =>
  store.publishes
    .filter(compileFilter(text)?.publish ?? Boolean)
    .map(({ event }) => event.name)
    .join(' ');

test.each([
  ['', 'cart:add cart:added Tick'],
  ['CART:add', 'cart:add cart:added'],
  ['risk', 'cart:added'],
  ['feed.ts', 'Tick'],
  ['cart -risk', 'cart:add'],
  ['/add$/', 'cart:add'],
  ['-/^cart/', 'Tick'],
  ['/^(tick|no such)$/', 'Tick'],
  ['event:cart:add', 'cart:add cart:added'],
  ['event:"cart:add"', 'cart:add'],
  ['-event:"cart:add"', 'cart:added Tick'],
  ['event:', 'cart:add cart:added Tick'],
  ['bus:store', 'cart:add cart:added'],
  ['bus:"Store #2"', ''],
  ['from:cartview', 'cart:added'],
  ['to:cartview', 'cart:add'],
  ['in:"CartView.render"', 'cart:add cart:added'],
  ['from:src/form', 'cart:add'],
  ['payload:"red hat"', 'cart:add'],
  ['payload:/sku.*red/', 'cart:add'],
  ['hat', ''],
  ['context:worker', 'Tick'],
  ['slower:5ms', 'cart:add'],
  ['slower:0.009s', ''],
  ['-slower:5', 'cart:added Tick'],
  ['is:error', 'cart:added'],
  ['is:async is:nested', 'cart:added'],
  ['tick slower:soon', 'Tick'],
])('%j shows %j', (text, events) => {
  expect(shown(text)).toBe(events);
});

test.each([
  ['slower:soon', 'slower:soon: give a time, as in slower:5ms.'],
  ['a is:late', 'is:late: use one of error, async, nested, pending.'],
  ['/(a/', '/(a/: not a regular expression (unterminated group).'],
  ['event:"cart', 'event:"cart: the closing quote is missing.'],
  ['/src/cart.ts - cart:x', undefined],
])('%j is explained', (text, error) => {
  expect(parseFilter(text).error).toBe(error);
});

test('a subscription is judged by itself, and only to: narrows the recipients', () => {
  const names = (test) => [...store.subscriptions].filter(test).map(({ name }) => name);
  expect(names(compileFilter('session').subscription)).toEqual(['Session.end']);
  expect(names(compileFilter('slower:1ms').subscription)).toEqual([]);
  expect(names(compileFilter('-event:cart').subscription)).toEqual(['Session.end']);
  expect(names(compileFilter('from:form -to:risk').recipient)).toEqual(['CartView.render', 'Session.end']);
});

test('any text parses, and an exact term matches its name alone', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a "\\/-:([.*$') });
  fc.assert(
    fc.property(text, (name) => {
      parseFilter(name);
      const { terms, error } = parseFilter(exactTerm('event', name));
      expect([error, terms.length, terms[0].pattern.test(name), terms[0].pattern.test(`${name}a`)]).toEqual([
        undefined,
        1,
        true,
        false,
      ]);
    }),
    { seed: 20_261_218, numRuns: 500 },
  );
});
