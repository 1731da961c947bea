import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';

/** Uses `window` as an app would, and saves the trace and the calls that its listeners had. */
const PLAY = `async function play(window, { traceEmitter }, { exportTrace }, save) {
  const { document, CustomEvent, AbortController } = window;
  traceEmitter(window);
  traceEmitter(document);
  const calls = [];
  const abort = new AbortController();
  window.addEventListener('cart:add', function onWindow() { calls.push('window'); });
  document.addEventListener('cart:add', function onDocument() { calls.push('document'); }, { signal: abort.signal });
  const removed = () => calls.push('removed');
  document.addEventListener('cart:add', removed, true);
  document.removeEventListener('cart:add', removed, true);
  document.dispatchEvent(new CustomEvent('cart:add', { detail: { from: document.body, n: 1, password: 'hunter2' } }));
  abort.abort();
  document.dispatchEvent(new CustomEvent('cart:add', { detail: { n: 2 } }));
  window.dispatchEvent(new CustomEvent('cart:add', { detail: { n: 3 } }));
  save(JSON.stringify({ calls, trace: await exportTrace() }));
}
`;

function expectPlayed({ calls, trace }, file) {
  expect(calls).toEqual(['document', 'window']);
  const publishes = trace.publishes.filter(({ event }) => event === 'cart:add');
  expect(publishes.map(({ site }) => trace.sites[site])).toMatchObject(
    [12, 14, 15].map((line) => ({ file: expect.stringContaining(file), line })),
  );
  expect(publishes.map(({ deliveries }) => deliveries.length)).toEqual([1, 0, 1]);
  expect(publishes[0].payload).toMatchObject({
    $type: 'Event',
    fields: { type: 'cart:add', detail: { from: { $type: 'Node' }, n: 1, password: { $type: 'Redacted' } } },
  });
  expect(JSON.stringify(publishes[2].payload).length).toBeLessThan(300);
}

const saveAs = (name) => `(text) => require('node:fs').writeFileSync('${name}.json', text)`;
const REQUIRED = `require('pubscope'), require('pubscope/export')`;

test.each([
  ['jsdom', `new (await import('jsdom')).JSDOM('').window`],
  ['happy-dom', `new (await import('happy-dom')).Window()`],
])("%s's window and document are traced in plain Node", async (_, window) => {
  const app = scratchProject({
    'app.js': `${PLAY} (async () => play(${window}, ${REQUIRED}, ${saveAs('played')}))();`,
  });
  expect(await app.run(['app.js'])).toEqual({ code: 0, output: '' });
  expectPlayed(app.readJson('played.json'), 'app.js');
});

test("Vitest's window and document are traced, and its import and require share a recorder", async () => {
  const doms = ['jsdom', 'happy-dom'];
  const source = (dom) => `${PLAY}
    // @vitest-${'environment'} ${dom}
    import * as pubscope from 'pubscope';
    test('plays', () => play(window, pubscope, require('pubscope/export'), ${saveAs(dom)}));
    test('shares', () => expect(require('pubscope').configure).toBe(pubscope.configure));`;
  const app = scratchProject({
    'vitest.config.mjs': 'export default { test: { globals: true } };',
    ...Object.fromEntries(doms.map((dom) => [`${dom}.test.js`, source(dom)])),
  });
  // Vitest looks for a DOM from where it is installed.
  cpSync(join(projectRoot, 'node_modules/vitest'), join(app.folder, 'node_modules/vitest'), {
    recursive: true,
  });
  const { code, output } = await app.run(['node_modules/vitest/vitest.mjs', 'run']);
  expect(code, output).toBe(0);
  for (const dom of doms) expectPlayed(app.readJson(`${dom}.json`), `${dom}.test.js`);
});

function recipe(name) {
  const blocks = readFileSync(join(projectRoot, 'docs/recipes.md'), 'utf8').split(/^```.*\n/m);
  return blocks.find((block) => block.startsWith(`// ${name}\n`));
}

/** Babel moves the lines of a file that calls `jest.mock`, so only the source map gives them back. */
const CART_TEST = `const { TracedEvent } = require('pubscope');
jest.mock('node:os', () => ({}));
jest.useFakeTimers();
class AddedEvent extends TracedEvent {}
test.each([['a hat', 1], ['a shoe', 2]])('adds %s', (item, count) => {
  new AddedEvent().publish(item);
  expect(count).toBe(1);
});`;

for (const [version, jest, jsdom] of [
  [29, 'jest29', 'jest-environment-jsdom29'],
  [30, 'jest', 'jest-environment-jsdom'],
]) {
  const runJest = (app, ...args) => app.run([installed(`${jest}/bin/jest.js`), '--runInBand', ...args]);

  test(`Jest ${version} loads every entry with no configuration, and traces jsdom`, async () => {
    const entries = `test('loads', () => {
      expect(require('pubscope/off').TracedEvent).not.toBe(require('pubscope').TracedEvent);
      expect(require('pubscope/export').exportTrace).toBeInstanceOf(Function);
      expect(require('pubscope/panel').mountPanel).toBeInstanceOf(Function);
    });`;
    const app = scratchProject({
      'node.test.js': entries,
      'dom.test.js': `/** @jest-environment ${installed(jsdom)} */ ${PLAY} ${entries}
        test('plays', () => play(window, ${REQUIRED}, ${saveAs('played')}));`,
    });
    const { code, output } = await runJest(app);
    expect(code, output).toBe(0);
    expectPlayed(app.readJson('played.json'), 'dom.test.js');
  });

  test(`by the recipe, a test that fails in Jest ${version} leaves its own trace, and one that passes none`, async () => {
    const names = ['jest.config.js', 'trace-environment.js', 'trace-setup.js'];
    const files = Object.fromEntries(names.map((name) => [name, recipe(name)]));
    // The two versions are installed side by side, so the environment is named by its path.
    files['trace-environment.js'] = files['trace-environment.js'].replace(
      `'jest-environment-node'`,
      JSON.stringify(installed(version === 30 ? 'jest-environment-node' : jsdom)),
    );
    const app = scratchProject({ ...files, 'cart.test.js': CART_TEST });
    const { output } = await runJest(app);
    expect(output).toContain('1 failed, 1 passed');
    const saved = readdirSync(join(app.folder, 'traces'));
    expect(saved).toEqual([expect.stringMatching(/^adds-a-shoe-.*\.json$/)]);
    const { publishes, sites } = app.readJson(`traces/${saved[0]}`);
    expect(publishes).toMatchObject([{ event: 'AddedEvent', payload: 'a shoe' }]);
    expect(sites[publishes[0].site]).toMatchObject({ file: 'cart.test.js', line: 6, mapped: true });
  });
}
