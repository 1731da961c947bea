import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as esbuild from 'esbuild';
import forEsbuild from 'pubscope/esbuild';
import forVite from 'pubscope/vite';
import forWebpack from 'pubscope/webpack';
import * as vite from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { serveStatic } from '../e2e/harness/index.mjs';
import { countsOf } from './harness/read-trace.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { watchApp } from './harness/watch-app.mjs';

/** The same small app for each bundle. `ask` sets off a chain that goes to the other bundle and comes back. */
const appNamed = (name) => `import mitt from 'mitt';
import { configure, TracedEvent, traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';

const bus = mitt();
const vault = traceEmitter(mitt(), { redact: { keys: ['${name}Pin'] } });
const saved = new (class extends TracedEvent { static eventName = '${name} saved'; })();
const secrets = { hostIban: 'SECRET-host', remoteIban: 'SECRET-remote', token: 'SECRET-token', shown: 'plain' };

bus.on('${name} asks', async (other) => { await null; window[other].bus.emit(other + ' hears', '${name}'); });
bus.on('${name} hears', (other) => { setTimeout(() => window[other].saved.publish(secrets)); });
saved.subscribe(async () => { await null; document.dispatchEvent(new CustomEvent('${name} done')); });
document.addEventListener('${name} done', () => {
  vault.emit('${name} opens', { ${name}Pin: 'SECRET-${name}' });
  bus.emit('${name} noise');
  mitt().emit('${name} ends', secrets);
});
window.${name} = {
  bus, saved, configure, exportTrace,
  ask: (other) => bus.emit('${name} asks', other),
  globals: [__pubscope, setTimeout, Promise.prototype.then, EventTarget.prototype.dispatchEvent, Worker],
};`;

const APP = {
  'host.js': appNamed('host'),
  'remote.js': appNamed('remote'),
  'shell.js': `import './host.js';\nimport('widgets/remote');`,
};

const optionsOf = (name) => ({
  enabled: true,
  panel: true,
  configure: {
    ignore: [`${name} noise`],
    redact: { keys: [`${name}Iban`], except: name === 'remote' ? ['token'] : [] },
  },
});

async function withWebpack(folder, name, config) {
  const stats = await promisify(webpack)({
    context: folder,
    mode: 'development',
    devtool: false,
    output: { path: join(folder, 'out', name), uniqueName: name },
    ...config,
    plugins: [forWebpack(optionsOf(name)), ...config.plugins],
  });
  expect([...stats.compilation.errors, ...stats.compilation.warnings]).toEqual([]);
}

const withEsbuild = (folder, name, more) =>
  esbuild.build({
    absWorkingDir: folder,
    entryPoints: [`${name}.js`],
    outdir: 'out',
    bundle: true,
    plugins: [forEsbuild(optionsOf(name))],
    ...more,
  });

const KEEP_WARNINGS = '<script>window.warnings = []; console.warn = (text) => warnings.push(text);</script>';

async function play(folder, scripts) {
  const tags = scripts.map((path) => `<script type="module" src="${path}"></script>`);
  writeFileSync(join(folder, 'out/index.html'), `<!doctype html><body>${KEEP_WARNINGS}${tags.join('')}`);
  const server = await serveStatic(join(folder, 'out'));
  onTestFinished(() => server.close());
  const app = await watchApp(server.url);
  await app.page.waitForFunction('window.host && window.remote');
  await app.page.evaluate(`host.ask('remote'); remote.ask('host');`);
  const trace = await app.traceWith('host ends', 'remote ends');
  expect(app.errors).toEqual([]);
  return { ...app, trace };
}

/** The events that led to one, earliest first. */
function chainTo({ publishes }, event) {
  const chain = [];
  let publish = publishes.find((each) => each.event === event);
  while (publish) {
    chain.unshift(publish.event);
    const { cause } = publish;
    publish = publishes.find(({ deliveries }) => deliveries.some(({ id }) => id === cause));
  }
  return chain;
}

async function expectJoined({ page, trace, traceWith }) {
  for (const [name, other] of [
    ['host', 'remote'],
    ['remote', 'host'],
  ]) {
    const chain = [`${name} asks`, `${other} hears`, `${name} saved`, `${name} done`];
    expect(chainTo(trace, `${name} ends`)).toEqual([...chain, `${name} ends`]);
    expect(Object.values(countsOf(trace, chain))).toEqual(chain.map(() => [1, 1]));
  }
  expect(trace.publishes).toHaveLength(12);
  expect(JSON.stringify(trace.publishes)).not.toContain('SECRET');
  expect(trace.publishes.at(-1).payload).toMatchObject({ shown: 'plain' });
  expect(await page.evaluate('host.globals.map((each, at) => each === remote.globals[at])')).not.toContain(
    false,
  );
  expect(await page.evaluate(`globalThis[Symbol.for('pubscope.hub')].endpoints.length`)).toBe(1);
  expect(await page.evaluate('warnings')).toEqual([]);
  expect(await page.locator('pubscope-dock').count()).toBe(1);

  // A bundle's `configure` replaces its own rules, and leaves the other's.
  await page.evaluate(`remote.configure({ redact: { keys: ['later'] } });
    host.bus.emit('again', { hostIban: 'a', remoteIban: 'b', later: 'c' });`);
  await traceWith('again');
  const { publishes } = await page.evaluate('remote.exportTrace()');
  const hidden = { $type: 'Redacted' };
  expect(publishes.at(-1).payload).toMatchObject({ hostIban: hidden, remoteIban: 'b', later: hidden });
}

test('a Module Federation remote joins its host', async () => {
  const { folder } = scratchProject(APP);
  const { ModuleFederationPlugin } = webpack.container;
  const exposes = { './remote': './remote.js' };
  await withWebpack(folder, 'remote', {
    entry: {},
    plugins: [new ModuleFederationPlugin({ name: 'widgets', filename: 'entry.js', exposes })],
  });
  await withWebpack(folder, 'host', {
    entry: './shell.js',
    plugins: [new ModuleFederationPlugin({ remotes: { widgets: 'widgets@/remote/entry.js' } })],
  });
  await expectJoined(await play(folder, ['host/main.js']));
});

test("Vite's bundle joins esbuild's", async () => {
  const { folder } = scratchProject(APP);
  await withEsbuild(folder, 'host');
  await vite.build({
    root: folder,
    configFile: false,
    logLevel: 'silent',
    plugins: [forVite(optionsOf('remote'))],
    build: {
      outDir: 'out',
      emptyOutDir: false,
      rolldownOptions: { input: join(folder, 'remote.js'), output: { entryFileNames: '[name].js' } },
    },
  });
  await expectJoined(await play(folder, ['host.js', 'remote.js']));
});

/** Under another key, the copy neither finds nor offers a way to join, like a version from before there was one. */
const asOlderVersion = {
  name: 'older-version',
  setup(build) {
    build.onEnd(({ outputFiles: [{ path, text }] }) => {
      const older = text.replace('pubscope.join.1', 'unknown').replace(/^\s*guardHooks\(\);/m, '');
      writeFileSync(path, older.replace(/^\s*if \(!earlier .*/m, 'return;'));
    });
  },
};

test.each([
  ['second', ['host.js', 'remote.js']],
  ['first', ['remote.js', 'host.js']],
])('a version that cannot join comes %s, and neither bundle loses its redaction', async (_, scripts) => {
  const { folder } = scratchProject(APP);
  await withEsbuild(folder, 'host');
  await withEsbuild(folder, 'remote', {
    write: false,
    plugins: [forEsbuild(optionsOf('remote')), asOlderVersion],
  });
  const { page, trace } = await play(folder, scripts);
  for (const name of ['host', 'remote']) {
    const own = trace.publishes.filter(({ event }) => event.startsWith(name));
    expect(own.map(({ event }) => event)).toEqual(expect.arrayContaining([`${name} saved`, `${name} opens`]));
    expect(JSON.stringify(own)).not.toContain(`SECRET-${name}`);
  }
  expect(await page.evaluate('warnings')).toEqual([
    expect.stringContaining('Build them all with one version.'),
  ]);
});
