import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { APP, appSites, pageWith, serveForTest, sitesIn, writeApp } from '../e2e/harness/build-app.mjs';
import { serveDev } from '../e2e/harness/index.mjs';
import { rowsOf } from '../e2e/harness/read-panel.mjs';
import { sharePanel } from '../e2e/harness/shared-panel.mjs';

const tab = sharePanel();
const SHIFT = 'globalThis.edited = true;\n\n';
const STALE = { mapped: false, reason: expect.stringMatching(/has changed|another build/) };
const shifted = (site) => ({ ...site, line: site.line + 2 });

async function expectBoth(expected) {
  expect.soft(sitesIn(await tab.downloaded()), 'the download').toMatchObject(expected);
  expect.soft(sitesIn(await tab.exported()), 'exportTrace()').toMatchObject(expected);
}

async function visitBuild(root, path = '') {
  const server = await serveForTest(root);
  await tab.visit(server.url + path, 2);
  return server;
}

const withEsbuild = (root, options) =>
  esbuild.build({
    absWorkingDir: root,
    entryPoints: ['src/entry.ts'],
    outdir: 'dist',
    bundle: true,
    format: 'esm',
    minify: true,
    sourcemap: true,
    ...options,
  });

async function withWebpack(mode, devtool) {
  const root = writeApp('js', { 'index.html': pageWith('dist/main.js', 'text/javascript') });
  const output = { path: join(root, 'dist'), devtoolNamespace: 'funds' };
  const stats = await promisify(webpack)({ context: root, mode, devtool, entry: './src/entry.js', output });
  expect(stats.compilation.errors).toEqual([]);
  return root;
}

test.each(['ts', 'js'])('Vite serves .%s, and records keep their lines over hot updates', async (type) => {
  const accept = 'import.meta.hot.accept();\n';
  const root = writeApp(type, {
    'index.html': pageWith(`/src/entry.${type}`),
    [`src/main.${type}`]: APP.main + accept,
    [`src/entry.${type}`]: `${APP.entry}globalThis.exportTrace = async () => (await import('pubscope/export')).exportTrace();`,
  });
  const server = await serveDev(root, { watch: true });
  onTestFinished(() => server.close());
  await tab.visit(server.url, 2);
  const { publishes, subscriptions } = appSites(type);
  const edit = async (times) => {
    writeFileSync(join(root, `src/main.${type}`), SHIFT.repeat(times) + APP.main + accept);
    const updated = (site) => ({ ...shifted(site), hotVersion: expect.any(String) });
    publishes.push(updated(publishes.findLast(({ event }) => event === 'LoginEvent')));
    subscriptions.push(updated(subscriptions.at(-1)));
    await tab.published(2 + times);
  };
  await expectBoth({ publishes, subscriptions });
  await edit(1);
  await expectBoth({ publishes, subscriptions });

  // The page never reads the third version, and the server keeps only the last.
  await edit(2);
  await tab.downloaded();
  await edit(3);
  expect(sitesIn(await tab.downloaded())).toEqual({ publishes, subscriptions });
  expect(sitesIn(await tab.exported()).publishes).toMatchObject(publishes.with(3, STALE));
});

test('Vite, minified and split', async () => {
  const root = writeApp('ts', { 'index.html': pageWith('/src/entry.ts') });
  await vite.build({ root, base: './', configFile: false, logLevel: 'silent', build: { sourcemap: true } });
  await visitBuild(root, 'dist/');
  await expectBoth(appSites('ts'));
  expect(await rowsOf(tab.panel, 'FundAddedEvent').innerText()).toMatch(
    /Checkout.pay\s+check out \(é\).ts:5/,
  );
});

test.each([
  ['split', { splitting: true }],
  ['with a sourceRoot', { sourceRoot: 'app://funds/dist' }],
])('esbuild, minified, %s', async (_, options) => {
  const root = writeApp('ts', { 'index.html': pageWith('dist/entry.js?v=1&of=(é)') });
  await withEsbuild(root, options);
  await visitBuild(root);
  await expectBoth(appSites('ts'));
});

test.each(['source-map', 'inline-source-map'])('webpack, minified and split, %s', async (devtool) => {
  await visitBuild(await withWebpack('production', devtool));
  await expectBoth(appSites('js'));
});

test('webpack, split, eval-source-map, which maps whole lines', async () => {
  await visitBuild(await withWebpack('development', 'eval-source-map'));
  const { publishes, subscriptions } = appSites('js');
  const lines = (sites) => sites.map((site) => ({ ...site, column: expect.any(Number) }));
  await expectBoth({ publishes: lines(publishes), subscriptions: lines(subscriptions) });
});

test('webpack, nosources-source-map, gives positions and the names that survive minifying', async () => {
  await visitBuild(await withWebpack('production', 'nosources-source-map'));
  const { publishes, subscriptions } = appSites('js');
  const positions = (sites) =>
    sites.map(({ file, line, column, mapped, name }) => {
      return { file, line, column, mapped, name: expect.stringContaining(name.split('.')[1]) };
    });
  await expectBoth({ publishes: positions(publishes), subscriptions: positions(subscriptions) });
});

test('records from before a rebuild under the same URL keep their lines', async () => {
  const root = writeApp('ts', { 'index.html': pageWith('dist/entry.js') });
  await withEsbuild(root);
  await visitBuild(root);
  const before = appSites('ts');
  await expectBoth(before);

  writeFileSync(join(root, 'src/main.ts'), SHIFT + APP.main);
  await withEsbuild(root);
  await expectBoth(before);

  await tab.page.reload();
  await tab.published(4);
  const after = [shifted(before.publishes[0]), before.publishes[1]];
  const positions = [...before.publishes, ...after].map(({ event, ...site }) => ({
    ...site,
    event: expect.stringContaining(event),
  }));
  expect(sitesIn(await tab.downloaded()).publishes).toMatchObject(positions);
  expect(sitesIn(await tab.exported()).publishes).toEqual(after);
});

test('an edit that changes the map and not the script gives the new lines after a reload', async () => {
  const root = writeApp('ts', { 'index.html': pageWith('dist/entry.js') });
  const bundle = async () => {
    await withEsbuild(root, { minify: false });
    return readFileSync(join(root, 'dist/entry.js'), 'utf8');
  };
  const first = await bundle();
  await visitBuild(root);
  await expectBoth(appSites('ts'));

  writeFileSync(join(root, 'src/main.ts'), `\n\n${APP.main}`);
  expect(await bundle()).toBe(first);
  const preserveLog = tab.panel.getByLabel('Preserve log');
  await preserveLog.uncheck();
  onTestFinished(() => preserveLog.check());
  await tab.page.reload();
  await expect
    .poll(() => rowsOf(tab.panel, 'LoginEvent').allInnerTexts())
    .toEqual([expect.stringContaining('main.ts:7')]);
});

test('a rebuild before any map was read gives no line of the new build', async () => {
  const root = writeApp('ts', { 'index.html': pageWith('dist/entry.js') });
  await withEsbuild(root);
  await visitBuild(root);
  writeFileSync(join(root, 'src/main.ts'), SHIFT + APP.main);
  await withEsbuild(root);
  expect(sitesIn(await tab.exported()).publishes).toMatchObject([STALE, STALE]);
});

test.each([[[]], [['--enable-source-maps']]])('tsc output in Node %j', (nodeFlags) => {
  const root = writeApp('ts', {
    'run.mjs': `import './dist/entry.js';
      import { exportTrace } from 'pubscope/export';
      process.once('beforeExit', async () => console.log(JSON.stringify(await exportTrace())));`,
  });
  const node = (...args) => execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
  const flags = '--noCheck --sourceMap --module commonjs --target es2022 --rootDir src --outDir dist';
  node(resolve('node_modules/typescript/bin/tsc'), ...flags.split(' '), 'src/entry.ts');
  expect(sitesIn(JSON.parse(node(...nodeFlags, 'run.mjs')))).toEqual(appSites('ts'));
});
