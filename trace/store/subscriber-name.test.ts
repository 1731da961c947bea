import { expect, test } from 'vitest';
import { codeIdentity } from '../analysis/graph/code-identity.ts';
import { SourceText } from '../source/source-text.ts';
import { subscriberName } from './subscriber-name.ts';
import { subscribingSite } from './subscribing-site.ts';

/** The sites at the marks `§0`, `§1`… of some one-line files, innermost first. A file named `lib` is a library's. */
function sitesIn(files) {
  const sites = [];
  for (const [file, marked] of Object.entries(files)) {
    const text = new SourceText(marked.replaceAll(/§\d/g, ''), file);
    for (const [earlier, mark] of [...marked.matchAll(/§(\d)/g)].entries()) {
      const column = mark.index - earlier * 2 + 1;
      const place = { file, line: 1, column, mapped: true, library: file === 'lib' };
      sites[Number(mark[1])] = { ...place, ...text.describe(1, column) };
    }
  }
  return sites;
}

function subscribed(files, runtimeName = '') {
  const site = subscribingSite(sitesIn(files));
  return `${subscriberName(runtimeName, site, 'saved')} in ${site.file}`;
}

test.each([
  ['Bar.start', 'class Bar { start() { bus.§0on("a", () => go()); list.map((it) => it) } }'],
  ['Bar.start > on b', 'class Bar { start() { bus.on("a", () => go()); bus.§0on("b", () => go()) } }'],
  ['start > y > on a', 'function start() { x.on("a", () => go()); y.§0on("a", () => go()) }'],
  ['start > on a (2)', 'function start() { x.on("a", () => go()); x.§0on("a", () => stop()) }'],
  ['start > on B', 'function start() { ea.get(A).subscribe(() => go()); ea.get(B).§0subscribe(() => go()) }'],
  ['A.go > on b', 'class A { go() { x.on("a", () => this.say("a")); x.§0on("b", () => this.say("b")) } }'],
  ['A.boot > on b', 'class A { go() { x.on("a", this.boot) } boot() { x.§0on("b", () => go()) } }'],
  ['spawn > on down', 'function spawn() { add(coin); coin.§0on("down", () => { bus.emit("got") }) }'],
  ['#bonus > on click', 'document.getElementById("bonus").§0addEventListener("click", () => go())'],
  ['start > handler', 'function start() { const handler = () => go(); bus.§0on("a", handler) }'],
  ['save', 'function save() {} bus.§0on("a", HIGH, debounce(save, 100))'],
  ['start > on saved', 'function start() { for (const name in table) bus.§0on(name, table[name]) }'],
  [
    'Cart.add',
    'exports.x = new Class({ initialize: function Cart() { bus.§0on(Events.ADD, this.add, this) } })',
  ],
])('the subscriber is %s in %s', (name, app) => {
  expect(subscribed({ app })).toBe(`${name} in app`);
});

test.each([
  ['#next.onclick', 'document.querySelector("#next").onclick = () => bus.§0emit("a")'],
  ['make > post /b', 'function make() { app.get("/a", () => go()); app.post("/b", () => bus.§0emit("a")) }'],
  ['A.render > on b', 'class A { render() { html`<i @a=${() => go()} @b=${() => bus.§0emit("a")}>` } }'],
])('the publisher is %s in %s', (name, app) => {
  expect(sitesIn({ app })[0].name).toBe(name);
});

test.each([
  'function hook(name, f) { bus.§0on(name, f) } function outer(name, f) { §1hook(name, f) }',
  'function hook(names, fn) { §1each(names, (name) => bus.§0on(name, 5, raw ? fn : unwrap(fn))) }',
  'function hook(name, f) { function once(e) { bus.off(name, once); f.call(this, e) } bus.§0on(name, once) } function outer(...args) { §1hook(...args) }',
])('a helper is looked through: %s', (helper) => {
  const app = 'class View { start() { §2watch("a", this.show) } }';
  expect(subscribed({ lib: helper, app })).toBe('View.show in app');
  expect(subscribed({ helper, app })).toBe('View.show in app');
});

test('a listener that does more than call a parameter is no wrapper', () => {
  const lib = 'function load(done) { bus.§0on("end", (text) => { done(parse(text)) }) }';
  expect(subscribed({ lib, app: '§1load(show)' })).toBe('load in lib');
});

test("a library's own subscription is not pinned on the line that started it", () => {
  const lib = 'export class Toolbar { constructor(bus) { bus.§0on("a", function () {}) } }';
  expect(subscribed({ lib, app: '§1new Toolbar(bus)' })).toBe('Toolbar.constructor in lib');
});

test("a subscription to a pipe is the app's, though an operator makes it and the tracer stands between", () => {
  const sites = [
    { file: 'node_modules/rxjs/filter.js', name: 'filter', line: 8, library: true },
    { file: 'node_modules/rxjs/Observable.js', name: 'Observable.subscribe', line: 20, library: true },
    { file: 'node_modules/pubscope/dist/pubscope-emitters.js', name: 'wrapper', line: 90, library: true },
    { file: 'app.js', name: 'start', line: 3, library: false },
  ];
  expect(subscribingSite(sites).file).toBe('app.js');
});

test("the name at run time wins over a framework's variable, unless it is minified", () => {
  const lib =
    'function patch(el, value) { const invoker = create(value); el.§0addEventListener("a", invoker) }';
  expect(subscribed({ lib }, 'onSaved')).toBe('onSaved in lib');
  expect(subscribed({ lib }, 'e')).toBe('invoker in lib');
});

test('a callback is not one node with the function whose name it goes by', () => {
  const [subscribing, publishing] = sitesIn({
    app: 'function start() { bus.§0on("a", () => go()); bus.§1emit("b") }',
  });
  const name = subscriberName('', subscribing, 'a');
  const callback = codeIdentity({ handler: 1, name, stack: { site: subscribing } }, 'function');
  const publisher = codeIdentity({ site: publishing }, 'function');
  expect([callback.name, publisher.name]).toEqual(['start', 'start']);
  expect(callback.id).not.toBe(publisher.id);
});

test('a source of many megabytes is named too', () => {
  const filler = 'var a = 1;\n'.repeat(200_000);
  const cart = 'var Cart = new Class({\n  add: function () {\n    var b = go();\n  }\n});\n';
  expect(new SourceText(filler + cart + filler, 'a.js').describe(200_003, 13).name).toBe('Cart.add');
});
