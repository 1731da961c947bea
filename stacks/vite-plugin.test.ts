import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { downloadTrace, findInSource, openPanel, poll, serveStatic } from '../e2e/harness/index.mjs';
import { PLAYS } from './harness/play-in-browser.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { countsOf, publisherOf, subscribersOf } from './harness/read-trace.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { buildWithPlugin, serveWithPlugin, withoutTracing } from './harness/serve-with-plugin.mjs';
import { warningsOf } from './harness/warnings.mjs';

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
  expect(warningsOf(trace)).toEqual([]);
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
  const subscribedFrom = trace.subscriptions.map(({ site }) => trace.sites[site]?.file);
  expect(subscribedFrom.filter((file) => /pubscope-dock/.test(file))).toEqual([]);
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
  const trace = await traceWith({ job: [3, 3], change: [1, 1], started: [1, 1] });
  const { id } = trace.publishes.find(({ event }) => event === 'started').deliveries[0];
  const jobs = trace.publishes.filter(({ event }) => event === 'job');
  expect(jobs).toMatchObject(Array(3).fill({ cause: id, causeVia: 'message' }));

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
  const server = await serveWithPlugin(folder, {}, { optimizeDeps: { entries: ['main.js'] } });
  onTestFinished(() => server.close());
  // Outside Vite's folder, where a new file would make it reload.
  const site = scratchProject({ 'index.html': `<script type="module" src="${server.url}main.js"></script>` });
  const page = await visit(await serveStatic(site.folder));

  const trace = await traceWith({ early: [1, 1], Loaded: [1, 0] });
  expectSite(publisherOf(trace, 'early'), join(folder, 'node_modules/eager/index.js'), 'early.emit(', 'emit');
  expect(await page.evaluate(() => globalThis[Symbol.for('pubscope.hub')].endpoints.length)).toBe(1);
  expect({ errors, messages: server.messages }).toEqual({ errors: [], messages: [] });
});
