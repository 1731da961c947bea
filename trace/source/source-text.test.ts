import { expect, test } from 'vitest';
import { SourceText } from './source-text.ts';
import { positionOf } from './testing/fund-app.ts';

/** Describes the place marked `§`. */
function describeMark(marked, path = 'a.tsx') {
  const { line, column } = positionOf(marked, '§');
  return new SourceText(marked.replace('§', ''), path).describe(line, column);
}

test.each([
  ['Cart.constructor', 'class Cart { constructor(private a: A) { §go() } }'],
  ['Cart.total', 'class Cart { get total() { return §go() } }'],
  ['Cart.#add', 'class Cart { #add = async () => { §go() } }'],
  ['Cart.add', 'class Cart { @log static add() { items.forEach((it) => §go(it)) } }'],
  ['Cart.add', 'class Cart { add = debounce(() => §go()) }'],
  ['Cart.add', 'const Cart = class { add() { §go() } }'],
  ['Cart.add', 'function Cart() { this.add = function () { §go() } }'],
  ['Cart.add', 'Cart.prototype.add = function add() { §go() }'],
  ['Cart.add', 'Cart.prototype = { add: function () { §go() } }'],
  ['Cart.add', 'Object.assign(Cart.prototype, { add() { §go() } })'],
  ['Cart.[Symbol.dispose]', 'class Cart { [Symbol.dispose]() { §go() } }'],
  ['View.render', 'app.View = Backbone.View.extend({ render: function () { this.§go() } })'],
  ['api.load', 'export const api = { load() { §go() } } satisfies Api'],
  ['second', 'const first = 1, second: F = () => §go()'],
  ['filter', 'const token = x.subscribe(f, { filter: () => §go() })'],
  ['load', 'exports.load = function () { §go() }'],
  ['App', "export function App() { return <a onClick={() => §go()}>it's</a> }"],
  ['add', 'export default class extends Base { add() { §go() } }'],
  ['(top level)', 'setTimeout(() => §go())'],
])('the name is %s in %s', (name, source) => {
  expect(describeMark(source).name).toBe(name);
});

test.each([
  ['a.ts', 'const id = <T>(x: T) => x; const n = <number>y;\nfunction add() { §go() }'],
  [
    'a.vue',
    '<template><p>it\'s {{ a }}</p></template>\n<script setup lang="ts">\nfunction add() { §go() }</script>',
  ],
  ['a.js', '// one\r\n// two\r\nfunction add() { §go() }\r\n'],
])('the syntax of %s is understood', (path, source) => {
  expect(describeMark(source, path).name).toBe('add');
});

test.each([
  ['View.show', 'x.§subscribe(this.show, options)'],
  ['View.show', 'x.§subscribe(this.show.bind(this), { once: true })'],
  ['View.show', 'x\n  .get(E)\n  .§subscribe<T>(/* why */ (o) => this.show(o))'],
  ['View.show', 'x?.§on("a", async (o) => { await this.show(o); }, this)'],
  ['View.show', 'x.§on(Events.added, this.show as F, this)'],
  ['View.show', 'this.§listenTo(model, "add", _.bind(this.show, this))'],
  ['View.show', '§x.get(E).subscribe(this.show)'],
  ['View.show', '\n§  this.token = x.subscribe(this.show)\n'],
  ['showOrder', 'x.§subscribe(showOrder)'],
  ['showOrder', 'x.§subscribe(OrderEvent, showOrder)'],
  ['showOrder', 'x.§on(topic, showOrder, context)'],
  ['showOrder', 'x.§subscribe(function showOrder() {})'],
  ['second', 'x.on("a", first).§on("b", second)'],
  ['View.start', 'x.§subscribe((o) => this.items.push(o))'],
  ['View.start', 'x.§subscribe((o) => { this.show(o); this.count++; })'],
  [undefined, '§x.on("a", first).on("b", second)'],
  [undefined, 'x.§subscribe(listener)'],
  [undefined, 'x.§subscribe(onDone)'],
  [undefined, 'for (const [name, f] of all) x.§on(name, f)'],
  [undefined, 'x.§subscribe(makeHandler())'],
])('the handler is %s in %s', (name, call) => {
  expect(describeMark(`class View { start(listener, { onDone }) { ${call} } }`).handlerName).toBe(name);
});

test('an excerpt cuts long lines', () => {
  const { excerpt } = describeMark(`// ${'x'.repeat(1000)}\n§go()`);
  expect(excerpt.lines).toEqual([`// ${'x'.repeat(197)}…`, 'go()']);
});

test('a position outside the text gives nothing', () => {
  const text = new SourceText('go()', 'a.js');
  expect([text.describe(2, 1), text.describe(1, 50)]).toEqual([{}, {}]);
});
