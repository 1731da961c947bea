import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { positionOf } from '../trace/source/testing/fund-app.ts';
import { pageWith, serveForTest, sitesIn, writeWithLibrary } from './harness/build-app.mjs';
import { sharePanel } from './harness/shared-panel.mjs';

const tab = sharePanel();

/** Runs `body`, minified, with an `event` in scope. Returns a function that gives a text's site. */
async function visitScript(body, count) {
  const source = `import { TracedEvent } from '/node_modules/pubscope/dist/pubscope.js';
const event = (globalThis.traced = new TracedEvent());
${body}`;
  const { code } = transformSync(source, { minify: true, sourcemap: 'inline', sourcefile: 'src/app.ts' });
  const root = writeWithLibrary({ 'index.html': pageWith('my app (é).js'), 'my app (é).js': code });
  await tab.visit((await serveForTest(root)).url, count);
  return (name, needle) => ({ name, file: 'src/app.ts', ...positionOf(source, needle), mapped: true });
}

const bothTraces = async () => [await tab.downloaded(), await tab.exported()];

test('async, anonymous and evaluated frames', async () => {
  const at = await visitScript(
    `class Cart {
  async load() {
    await null;
    event.publish('async');
  }
  async open() {
    await this.load();
  }
  each() {
    [1].forEach(() => { event.publish('anonymous'); });
  }
  run() {
    (0, eval)('\\n traced.publish("eval")');
    new Function('traced.publish("function")')();
  }
}
await new Cart().open();
new Cart().each();
new Cart().run();`,
    4,
  );
  for (const { publishes, sites } of await bothTraces()) {
    const [awaited, anonymous, evaluated, made] = publishes.map(({ stack }) => stack.map((it) => sites[it]));
    const within = (name, needle) => ({ name, line: at(name, needle).line, mapped: true });
    expect(awaited.slice(0, 2)).toMatchObject([
      at('Cart.load', "publish('async')"),
      within('Cart.open', 'await this.load'),
    ]);
    expect(anonymous.slice(0, 3)).toMatchObject([
      at('Cart.each', "publish('anonymous')"),
      { name: 'Array.forEach', library: true, mapped: false },
      at('Cart.each', 'forEach'),
    ]);
    const noUrl = { file: '', mapped: false, reason: 'Evaluated code has no URL.' };
    expect(evaluated[0]).toMatchObject({ ...noUrl, line: 2, column: 9 });
    expect(evaluated).toContainEqual(expect.objectContaining(within('Cart.run', '(0, eval)')));
    expect(made.slice(0, 2)).toMatchObject([noUrl, within('Cart.run', 'new Function')]);
  }
});

const CART = `class Cart {
  add(payload) {
    event.publish(payload);
  }
}`;

// A frozen `Error` keeps the tracer from V8's call sites, so it reads text, as it does in those browsers.
test.each([
  ['V8', 'undefined'],
  ['Firefox', `(_, sites) => sites.map((it) => 'async*add/<@' + place(it) + '\\n').join('')`],
  [
    'Safari',
    `(_, [top, ...rest]) => ['add@' + place(top), 'forEach@[native code]', ...rest.map((it) => 'module code@' + place(it))].join('\\n')`,
  ],
])("stack text in %s's format maps", async (_, format) => {
  const at = await visitScript(
    `const place = (it) => [it.getFileName(), it.getLineNumber(), it.getColumnNumber()].join(':');
Error.prepareStackTrace = ${format};
Object.freeze(Error);
${CART}
new Cart().add(1);`,
    1,
  );
  for (const { publishes, sites } of await bothTraces()) {
    expect(publishes[0].stack.map((index) => sites[index])).toEqual([
      at('Cart.add', 'publish(payload)'),
      at('(top level)', 'add(1)'),
    ]);
  }
});

test("an app's own stack settings are left as they were, and its hooks are not called", async () => {
  const settings = {
    none: '',
    value: `Error.prepareStackTrace = () => (calls++, 'mine')`,
    accessor: `Object.defineProperty(Error, 'prepareStackTrace', { get: () => void calls++, set() { calls++; } })`,
    throwing: `define('prepareStackTrace', { value() { calls++; throw new Error('mine'); }, writable: true })`,
    readOnly: `define('prepareStackTrace', { value: () => (calls++, 'mine'), writable: false })`,
    noFrames: 'Error.stackTraceLimit = 0',
    allFrames: 'Error.stackTraceLimit = Infinity',
    noLimit: 'delete Error.stackTraceLimit',
  };
  const steps = Object.entries(settings).map(([name, code]) => `check('${name}', () => { ${code} });`);
  const at = await visitScript(
    `${CART}
let calls = 0;
globalThis.disturbed = [];
const define = (key, descriptor) => Object.defineProperty(Error, key, descriptor);
const state = () => ['prepareStackTrace', 'stackTraceLimit'].flatMap((key) =>
  Object.entries(Object.getOwnPropertyDescriptor(Error, key) ?? {}).flat());
function check(name, change) {
  change();
  const before = state();
  calls = 0;
  new Cart().add(name);
  const after = state();
  if (calls || after.length !== before.length || after.some((it, at) => it !== before[at])) disturbed.push(name);
}
${steps.join('\n')}`,
    steps.length,
  );
  expect(await tab.page.evaluate('disturbed')).toEqual([]);
  for (const trace of await bothTraces()) {
    expect(sitesIn(trace).publishes).toMatchObject(steps.map(() => at('Cart.add', 'publish(payload)')));
  }
});

test.each([
  ['a hook that throws', `Error.prepareStackTrace = () => { throw 'mine'; }`],
  ['a limit of 0', 'Error.stackTraceLimit = 0'],
])('a frozen Error with %s costs the site and nothing else', async (_, setting) => {
  await visitScript(
    `${setting};
Object.freeze(Error);
event.subscribe((payload) => (globalThis.heard = payload), { name: 'hear' });
event.publish('sent');`,
    1,
  );
  expect(await tab.page.evaluate('heard')).toBe('sent');
  for (const { publishes } of await bothTraces()) {
    expect(publishes).toMatchObject([{ payload: 'sent', site: null, deliveries: [{ outcome: 'ok' }] }]);
  }
});
