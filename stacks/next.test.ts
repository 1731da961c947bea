import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import withPubscope from 'pubscope/next';
import { expect, test } from 'vitest';
import { BASE_CONFIG, nextProject } from './harness/next-project.mjs';
import { countsOf, publisherOf } from './harness/read-trace.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { scriptsIn, siteOf, TRACER_MARKS, watchApp } from './harness/watch-app.mjs';

const APP = {
  'next.config.js': `const withPubscope = require('pubscope/next');
    module.exports = withPubscope(
      {
        ...${BASE_CONFIG},
        turbopack: { resolveAlias: { bus: './bus.js' } },
        webpack(config) {
          config.resolve.alias.bus = __dirname + '/bus.js';
          return config;
        },
      },
      { ...(process.env.TRACED && { enabled: true }), configure: { redact: { keys: [/^iban$/] } } },
    );`,
  'bus.js': `import mitt from 'mitt';\nexport const cart = mitt();\ncart.on('added', function show() {});`,
  'worker.js': `import { cart } from 'bus';\ncart.emit('worked');`,
  'instrumentation-client.js': `import { cart } from 'bus';\ncart.emit('started');`,
  'app/layout.js': `export default function Layout({ children }) { return <html><body>{children}</body></html>; }`,
  'app/page.js': `import Add from './add';\nexport default async function Page() { await null; return <Add />; }`,
  'app/actions.js': `'use server';\nexport async function price() { await null; return typeof window; }`,
  'app/add.js': `'use client'
import { useEffect } from 'react';
import { TracedEvent } from 'pubscope';
import { cart } from 'bus';
import { price } from './actions';

class Saved extends TracedEvent {}

export default function Add() {
  useEffect(() => {
    const worker = new Worker(new URL('../worker.js', import.meta.url));
    document.body.dataset.ready = 'yes';
    return () => worker.terminate();
  }, []);
  async function add() {
    const onServer = await price(); cart.emit('added', { onServer });
    new Saved().publish({ iban: 'DE02' });
  }
  return <button onClick={add}>Add</button>;
}`,
  'pages/old.js': `import { useEffect } from 'react';
import { configure } from 'pubscope';
import { cart } from 'bus';
configure({});
export default function Old() {
  useEffect(() => cart.emit('shown'), []);
  return <p>Old</p>;
}`,
};

test.each([
  [16, 'turbopack'],
  [16, 'webpack'],
  [15, 'turbopack'],
  [15, 'webpack'],
])(
  'next dev %i with %s traces both routers, and a hot update',
  { timeout: 300_000 },
  async (major, bundler) => {
    const { folder, dev } = nextProject(APP, major);
    const { url, output } = await dev(bundler);
    // Compiling a route later would reload the open page.
    for (const path of ['/old', '/']) expect((await fetch(url + path)).status).toBe(200);
    const { page, errors, visit, traceWith } = await watchApp(url);
    await page.locator('[data-ready]').waitFor({ timeout: 100_000 });
    await page.getByRole('button', { name: 'Add' }).click();
    const trace = await traceWith('started', 'worked', 'added', 'Saved');
    const payloadOf = (name) => trace.publishes.find(({ event }) => event === name).payload;
    expect(countsOf(trace, ['started', 'added'])).toEqual({ started: [1, 0], added: [1, 1] });
    expect(payloadOf('added')).toEqual({ onServer: 'undefined' });
    expect(payloadOf('Saved')).toMatchObject({ iban: { $type: 'Redacted' } });
    expect(publisherOf(trace, 'added')).toMatchObject({
      file: expect.stringMatching(/app\/add\.js$/),
      ...siteOf(APP, 'app/add.js', 'emit('),
    });

    writeFileSync(
      join(folder, 'app/add.js'),
      APP['app/add.js'].replace("'added'", "'again'").replace('>Add<', '>Again<'),
    );
    await page.getByRole('button', { name: 'Again' }).click({ timeout: 100_000 });
    await traceWith('added', 'again');

    await visit(`${url}/old`);
    expect(publisherOf(await traceWith('shown'), 'shown')).toMatchObject(
      siteOf(APP, 'pages/old.js', 'emit('),
    );
    expect(errors).toEqual([]);
    expect(output()).not.toMatch(/pubscope:|Invalid next\.config/);
  },
);

/** The smallest app that shows both a rewrite and the alias, since it is built twice. */
const BUILT_APP = {
  'next.config.js': APP['next.config.js'],
  'bus.js': APP['bus.js'],
  // The server keeps no script for a page that it can render ahead.
  'pages/old.js': `${APP['pages/old.js']}\nexport const getServerSideProps = () => ({ props: {} });`,
};

test.each([
  [16, 'turbopack'],
  [16, 'webpack'],
  [15, 'turbopack'],
])(
  'next build %i with %s says once that it is traced, and the next build holds nothing of the tracer',
  { timeout: 400_000 },
  async (major, bundler) => {
    const { folder, build } = nextProject(bundler === 'turbopack' && major === 16 ? APP : BUILT_APP, major);
    const traced = await build(bundler, { TRACED: '1' });
    expect(traced).toMatchObject({ code: 0 });
    expect(traced.output.match(/^pubscope:.*/gm)).toEqual([expect.stringContaining('includes the tracer')]);
    expect(TRACER_MARKS.test(scriptsIn(join(folder, '.next/static')))).toBe(true);

    expect(await build(bundler)).toEqual({ code: 0, output: expect.not.stringContaining('pubscope:') });
    for (const side of ['static', 'server']) {
      const scripts = scriptsIn(join(folder, '.next', side));
      expect(scripts).toMatch(/["'`]added["'`]/);
      expect(TRACER_MARKS.exec(scripts)?.[0]).toBeUndefined();
    }
  },
);

test('a Next.js that is too old keeps its settings, and one line says why', async () => {
  const app = scratchProject({
    'node_modules/next/package.json': '{ "version": "14.2.9" }',
    'read.js': `const withPubscope = require('pubscope/next');
      for (const enabled of [true, true, false]) console.log(Object.keys(withPubscope({ basePath: '/a' }, { enabled })).join());`,
  });
  expect((await app.run(['read.js'])).output.trim().split('\n')).toEqual([
    'basePath',
    'basePath',
    'basePath,webpack,transpilePackages',
    'pubscope: the app is not traced, because that needs Next.js 15.5 or later, and this is 14.2.9.',
  ]);
});

test("a function's phase decides, and the app's own settings are kept", async () => {
  const own = { basePath: '/shop', turbopack: { rules: { '*.svg': ['svg'] }, resolveAlias: { a: 'b' } } };
  const config = withPubscope(async () => own);
  const development = await config('phase-development-server');
  expect(development).toMatchObject(own);
  expect(Object.keys(development.turbopack.rules)).toHaveLength(2);
  expect((await config('phase-production-build')).turbopack).toEqual({
    rules: own.turbopack.rules,
    resolveAlias: { a: 'b', pubscope: 'pubscope/off' },
  });
  expect(await withPubscope(Promise.resolve(own), { enabled: true })).toMatchObject(own);
});
