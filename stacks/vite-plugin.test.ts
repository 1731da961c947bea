import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { downloadTrace, findInSource, openPanel, poll, serveStatic } from '../e2e/harness/index.mjs';
import { PLAYS } from './harness/play-in-browser.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { countsOf, publisherOf, subscribersOf } from './harness/read-trace.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';
import {
  buildWithPlugin,
  loadPlugin,
  serveWithPlugin,
  withoutTracing,
} from './harness/serve-with-plugin.mjs';

let browser, errors;
beforeAll(async () => {
  browser = await openPanel('about:blank');
  browser.page.on('pageerror', (error) => errors.push(error.message));
});
afterAll(() => browser?.close());

async function visit(server) {
  onTestFinished(async () => {
    await browser.page.goto('about:blank');
    await server.close();
  });
  errors = [];
  await browser.page.goto(server.url, { timeout: 100_000 });
  return browser.page;
}

/** The panel's trace, once it has these `[publishes, deliveries]` of each event. */
const traceWith = (counts) =>
  poll('the panel to have the events', async () => {
    const { trace } = await downloadTrace(browser.panel);
    expect(countsOf(trace, Object.keys(counts))).toEqual(counts);
    return trace;
  });

const logOf = (page) => page.getByRole('log').getByRole('listitem');
const eventsOf = ({ publishes }) => new Set(publishes.map(({ event }) => event));
const busOf = ({ publishes, buses }, event) =>
  buses.find(({ id }) => id === publishes.find((each) => each.event === event).bus).name;

function expectSite(site, path, statement, method) {
  expect(site).toMatchObject({ mapped: true, ...findInSource(path, statement, method) });
  expect(path.endsWith(site.file.split('/').at(-1))).toBe(true);
}

const LIT_COUNTS = { 'add-to-cart': [3, 6], 'remove-item': [1, 1], checkout: [1, 1], 'order-placed': [1, 1] };

test('Lit: the app’s CustomEvents are traced with their interactions, and the browser’s events are not', async () => {
  const server = await serveWithPlugin(appPath('lit'), {}, { plugins: [withoutTracing] });
  const shown = await PLAYS.lit(await visit(server));
  const trace = await traceWith(LIT_COUNTS);

  expect(shown.log.at(-1)).toBe('Order for Visitor: 16');
  expect(eventsOf(trace)).toEqual(new Set(Object.keys(LIT_COUNTS)));
  expect(subscribersOf(trace, 'click')).toEqual([]);
  expect(subscribersOf(trace, 'order-placed')).toEqual(['logOrder']);
  const { interaction } = trace.publishes.find(({ event }) => event === 'add-to-cart');
  expect(trace.interactions.find(({ id }) => id === interaction).target).toBe('button#add-sencha');
  expect({ errors, messages: server.messages }).toEqual({ errors: [], messages: [] });
});

test('Lit, traced by hand too: events record once, and the docked panel’s never', async () => {
  const page = await visit(await serveWithPlugin(appPath('lit'), { panel: true }));
  const loaded = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  await PLAYS.lit(page);
  await page.addStyleTag({ content: '* { visibility: hidden !important; font-size: 40px !important }' });
  expect((await loaded()).join()).not.toContain('pubscope-panel');

  const toggle = page.getByRole('button', { name: 'Pubscope' });
  await toggle.press('Enter');
  const dock = page.getByRole('region', { name: 'Pubscope' });
  await dock.getByText('order-placed').first().waitFor({ state: 'attached' });
  await dock.getByRole('tab', { name: 'Subscribers' }).click();
  expect(await toggle.evaluate((button) => getComputedStyle(button).fontSize)).toBe('12px');
  await toggle.press('Space');
  await dock.waitFor({ state: 'hidden' });

  await page.evaluate(() => document.dispatchEvent(new CustomEvent('last')));
  const trace = await traceWith({ ...LIT_COUNTS, last: [1, 0] });
  const clicked = trace.interactions.filter(({ type }) => type === 'click').map(({ target }) => target);
  expect(eventsOf(trace)).toContain('click');
  expect(clicked.filter((target) => !/^button#(add-|remove-|order|place)/.test(target))).toEqual([]);
  expect(eventsOf(trace)).not.toContain('message');
  expect(await page.evaluate(() => globalThis[Symbol.for('pubscope.hub')].endpoints.length)).toBe(1);
  expect(errors).toEqual([]);
});

test('Phaser: the emitter inside its pre-bundled file is traced', async () => {
  const server = await serveWithPlugin(appPath('phaser'), {}, { plugins: [withoutTracing] });
  const page = await visit(server);
  const shown = await PLAYS.phaser(page);
  await page.evaluate(() => window.game.loop.sleep());
  const trace = await traceWith({ 'coin-collected': [3, 6], 'changedata-score': [3, 3], scattered: [1, 1] });

  expect(shown.score).toBe('70');
  expect(publisherOf(trace, 'coin-collected').file).toMatch(/play\.js$/);
  expect({ errors, messages: server.messages }).toEqual({ errors: [], messages: [] });
});

test('Vue with mitt: sites are in the .vue files, before and after a hot update', async () => {
  const { folder } = scratchProject({});
  cpSync(appPath('vue'), folder, { recursive: true });
  const configure = { redact: { keys: [/^tit/] } };
  const page = await visit(await serveWithPlugin(folder, { configure }, { plugins: [vue()] }));
  const form = join(folder, 'src/book-form.vue');
  async function add(title) {
    await page.locator('#title').fill(title);
    await page.locator('#add').click();
  }

  await add('Emma');
  const before = await traceWith({ 'book-added': [1, 1] });
  expect(busOf(before, 'book-added')).toBe('shelf');
  expect(JSON.stringify(before.publishes)).not.toContain('Emma');
  expectSite(publisherOf(before, 'book-added'), form, "shelf.emit('book-added'", 'emit');

  const edited = readFileSync(form, 'utf8')
    .replace('>Add<', '>Shelve<')
    .replace('function', '\nconst edited = true;\nfunction');
  writeFileSync(form, edited);
  await page.getByRole('button', { name: 'Shelve' }).waitFor();
  await add('Persuasion');
  const after = await traceWith({ 'book-added': [2, 2] });
  expect(await logOf(page).allInnerTexts()).toEqual(['Emma', 'Persuasion']);
  expectSite(after.sites[after.publishes.at(-1).site], form, "shelf.emit('book-added'", 'emit');
  expect(errors).toEqual([]);
});

async function serveDevelopmentBuild(root) {
  const { folder } = scratchProject({});
  const build = { outDir: folder, emptyOutDir: true, sourcemap: true, minify: false };
  await buildWithPlugin(root, { panel: true }, { mode: 'development', build });
  return serveStatic(folder);
}

test.each([
  ['the dev server', (root) => serveWithPlugin(root, { panel: true })],
  ['a development build', serveDevelopmentBuild],
])('workers join the trace under %s, and no side gets a stray message', async (_name, serve) => {
  const page = await visit(await serve(appPath('workers')));
  await logOf(page).nth(5).waitFor();
  const trace = await traceWith({ job: [3, 3], change: [1, 1], started: [1, 0] });

  expect((await logOf(page).allInnerTexts()).toSorted()).toEqual([
    'byHand: did byHand',
    'chose tea',
    'classic: did classic',
    'foreign: got foreign',
    'module: did module',
    'worklet: loaded',
  ]);
  expect(trace.contexts.map(({ kind }) => kind).toSorted()).toEqual(['page', 'worker', 'worker', 'worker']);
  const { site } = trace.subscriptions.find(({ event }) => event === 'change');
  const statement = "body.addEventListener('change'";
  expectSite(trace.sites[site], appPath('workers', 'src/main.js'), statement, 'addEventListener');
  expect(errors).toEqual([]);
});

const DEPENDENCY = `import mitt from 'mitt';
import { TracedEvent } from 'pubscope';
class Loaded extends TracedEvent {}
const early = mitt();
early.on('early', () => {}); await null; early.emit('early');
new Loaded().publish();
`;

test('a page that Vite does not serve is set up before a dependency, which shares its recorder', async () => {
  const { folder } = scratchProject({
    'main.js': "// The entry.\nimport 'eager';\n",
    'node_modules/eager/package.json': '{ "name": "eager", "type": "module", "main": "index.js" }',
    'node_modules/eager/index.js': DEPENDENCY,
  });
  const server = await serveWithPlugin(
    folder,
    {},
    { optimizeDeps: { entries: ['main.js'] }, server: { watch: null } },
  );
  writeFileSync(join(folder, 'index.html'), `<script type="module" src="${server.url}main.js"></script>`);
  onTestFinished(() => server.close());
  const page = await visit(await serveStatic(folder));

  const trace = await traceWith({ early: [1, 1], Loaded: [1, 0] });
  expectSite(publisherOf(trace, 'early'), join(folder, 'node_modules/eager/index.js'), 'early.emit(', 'emit');
  expect(await page.evaluate(() => globalThis[Symbol.for('pubscope.hub')].endpoints.length)).toBe(1);
  expect({ errors, messages: server.messages }).toEqual({ errors: [], messages: [] });
});

test('a production build holds nothing of Pubscope, in its workers either', async () => {
  const { output } = await buildWithPlugin(appPath('workers'), { panel: true }, { build: { write: false } });
  const texts = output.map((file) => String(file.code ?? file.source));
  expect(texts.join()).toContain('worklet: loaded');
  expect(texts.filter((text) => /pubscope/i.test(text))).toEqual([]);
});

const USES_PUBSCOPE = `import { traceEmitter } from 'pubscope';
const target = new EventTarget();
await traceEmitter(target);
export const isTraced = Object.hasOwn(target, 'dispatchEvent');
export const isSetUp = '__pubscope' in globalThis;`;

test.each([
  [{}, true],
  [{ enabled: false }, false],
])('a server’s modules are not set up, and with %j tracing by hand is %s', async (options, isTraced) => {
  const { folder, run } = scratchProject({
    'app.js': USES_PUBSCOPE,
    'render.mjs': `import { createServer } from 'vite';
      import pubscope from 'pubscope/vite';
      const plugins = [pubscope(${JSON.stringify(options)})];
      const server = await createServer({ plugins, logLevel: 'warn', server: { middlewareMode: true, ws: false } });
      console.log(JSON.stringify({ ...(await server.ssrLoadModule('/app.js')) }));
      await server.close();`,
  });
  const { output } = await run([join(folder, 'render.mjs')]);
  expect(JSON.parse(output)).toEqual({ isTraced, isSetUp: false });
});

test('under Vitest the app is left as it is, with the real pubscope', async () => {
  const { run } = scratchProject({
    'vite.config.mjs': `import pubscope from 'pubscope/vite';
      export default { plugins: [pubscope()], test: { globals: true } };`,
    'app.js': USES_PUBSCOPE,
    'app.spec.js': `import * as app from './app.js';
      test('app', () => expect({ ...app }).toEqual({ isTraced: true, isSetUp: false }));`,
  });
  expect(await run([installed('../../node_modules/vitest/vitest.mjs'), 'run'])).toMatchObject({ code: 0 });
});

test('a file that cannot be parsed is left as it is, with one warning', async () => {
  const broken = 'export const bus = new EventEmitter() |> wrap(%);';
  const { folder } = scratchProject({ 'odd.js': broken });
  let passedOn;
  const compileLast = {
    name: 'compile-last',
    transform: {
      order: 'post',
      filter: { id: /odd\.js$/ },
      handler: (code) => void (passedOn = code),
    },
  };
  const { server, messages, close } = await serveWithPlugin(folder, {}, { plugins: [compileLast] });
  onTestFinished(close);
  for (let round = 0; round < 2; round++) {
    server.environments.client.moduleGraph.invalidateAll();
    await server.transformRequest('/odd.js');
  }
  expect(passedOn).toBe(broken);
  expect(messages).toEqual([expect.stringContaining(`${join(folder, 'odd.js')} could not be parsed`)]);
});

test('dependencies are pre-bundled again when the options change, and only then', async () => {
  const { folder } = scratchProject({});
  async function hashWith(options) {
    const { server, close } = await serveWithPlugin(folder, options, { cacheDir: join(folder, '.vite') });
    await close();
    return server.environments.client.depsOptimizer.metadata.hash;
  }
  const plain = await hashWith({});
  expect(await hashWith({ panel: true })).toBe(plain);
  expect(await hashWith({ exclude: [/mitt/] })).not.toBe(plain);
  expect(await hashWith({ enabled: false })).not.toBe(plain);
});

test('under Vite 6, which pre-bundles with esbuild, dependencies are rewritten too', async () => {
  const vite6 = await import(installed('@angular/build/node_modules/vite/dist/node/index.js'));
  expect(vite6.version).toMatch(/^6\./);
  const { folder } = scratchProject({ 'index.html': '<script type="module">import "mitt";</script>' });
  const cacheDir = join(folder, '.vite');
  const plugins = [(await loadPlugin())()];
  const config = { root: folder, configFile: false, logLevel: 'error', cacheDir, plugins };
  const server = await vite6.createServer({ ...config, server: { middlewareMode: true, ws: false } });
  onTestFinished(() => server.close());
  await expect.poll(() => readFileSync(join(cacheDir, 'deps/mitt.js'), 'utf8')).toContain('__pubscope');
});
