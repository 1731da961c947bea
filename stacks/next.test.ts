import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import withPubscope from 'pubscope/next';
import { expect, onTestFinished, test } from 'vitest';
import { poll, serveStatic } from '../e2e/harness/index.mjs';
import { countsOf, publisherOf } from './harness/read-trace.mjs';
import { env, installed, scratchProject } from './harness/scratch-project.mjs';
import { scriptsIn, siteOf, TRACER_MARKS, watchApp } from './harness/watch-app.mjs';

const APP = {
  'next.config.js': `const withPubscope = require('pubscope/next');
    module.exports = withPubscope(
      {
        agentRules: false,
        experimental: { agentUpgrade: false },
        turbopack: { root: ${JSON.stringify(installed('../..'))}, resolveAlias: { bus: './bus.js' } },
        webpack(config) {
          config.resolve.alias.bus = __dirname + '/bus.js';
          return config;
        },
      },
      { configure: { redact: { keys: [/^iban$/] } } },
    );`,
  'jsconfig.json': '{}',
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

const NEXT = installed('next/dist/bin/next');
const OFFLINE = { NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' };

/** A project in JavaScript, which a tsconfig.json would make Next.js doubt. */
function project() {
  const app = scratchProject(APP);
  rmSync(join(app.folder, 'tsconfig.json'));
  return app;
}

async function serve(folder, flag) {
  // `next dev` asks the registry for its latest version, and takes a 404 in its stride.
  const registry = await serveStatic(join(folder, 'app'));
  onTestFinished(() => registry.close());
  const server = spawn(process.execPath, [NEXT, 'dev', flag, '--hostname', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: { ...env, ...OFFLINE, npm_config_registry: registry.url },
  });
  const closed = once(server, 'close');
  onTestFinished(async () => {
    server.kill();
    await closed;
  });
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (output += text));
  return poll(
    'next dev to start',
    () => {
      if (!output.includes('Ready')) throw new Error(output);
      return /http:\/\/127\.0\.0\.1:\d+/.exec(output)[0];
    },
    100_000,
  );
}

test.each(['--turbopack', '--webpack'])(
  'next dev %s traces both routers, and a hot update',
  { timeout: 300_000 },
  async (flag) => {
    const { folder } = project();
    const url = await serve(folder, flag);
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
  },
);

test(
  'next build holds nothing of the tracer, for the browser or the server',
  { timeout: 300_000 },
  async () => {
    const app = project();
    expect(await app.run([NEXT, 'build'], process.execPath, OFFLINE)).toMatchObject({ code: 0 });
    for (const side of ['static', 'server']) {
      const scripts = scriptsIn(join(app.folder, '.next', side));
      expect(scripts).toContain('DE02');
      expect(TRACER_MARKS.exec(scripts)?.[0]).toBeUndefined();
    }
  },
);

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
