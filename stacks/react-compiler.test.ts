import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import babel from '@rolldown/plugin-babel';
import react, { reactCompilerPreset } from '@vitejs/plugin-react';
import { expect, onTestFinished, test } from 'vitest';
import { serveStatic } from '../e2e/harness/index.mjs';
import { BASE_CONFIG, nextProject } from './harness/next-project.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { loadPlugin, serveWithPlugin } from './harness/serve-with-plugin.mjs';
import { watchApp } from './harness/watch-app.mjs';

/** It has something for each rewrite. Unless `load` is memoised, the effect runs after every render, for ever. */
const APP = {
  'bus.js': `import mitt from 'mitt';
export const bus = mitt();
bus.on('load', async () => { await null; bus.emit('outside'); });`,
  // The compiler gives up on this file with or without Pubscope, since it has a `finally`.
  'use-save.js': `import { useEffect } from 'react';
import { bus } from './bus.js';
export function useSave() {
  useEffect(() => bus.on('load', async () => { try { await null; } finally { bus.emit('uncompiled'); } }), []);
}`,
  'rows.js': `'use client';
import { createElement, useEffect, useState } from 'react';
import mitt from 'mitt';
import { bus } from './bus.js';
import { useSave } from './use-save.js';
export default function Rows() {
  useSave();
  const [rows, setRows] = useState([]);
  const localBus = mitt();
  const load = async () => {
    setRows(await Promise.resolve([1]));
    bus.emit('inside');
  };
  useEffect(() => {
    bus.on('load', load);
    bus.emit('load');
    return () => bus.off('load', load);
  }, [load]);
  return createElement('button', { onClick: () => localBus.emit('clicked'), id: 'rows' + rows.length }, 'Rows');
}`,
};
const PAGE = {
  ...APP,
  'main.js': `import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import Rows from './rows.js';
createRoot(document.querySelector('main')).render(createElement(Rows));`,
};
const NOTICE = expect.stringContaining('React Compiler runs after Pubscope');

/** The compiler's reads and writes of its cache in `Rows`, which say what is memoised and on what. */
function memoSlots(script) {
  const body = /function Rows\(\)[^]*?rows\.length/.exec(script)?.[0] ?? '';
  return body.match(/\$\[\d+\]( (=|!==) [\w.]+)?/g) ?? [];
}

async function expectTraced(url, { hasCauseInComponent }) {
  const { page, errors, traceWith } = await watchApp(url);
  await page.locator('#rows1').waitFor({ timeout: 100_000 });
  const { publishes } = await traceWith('outside', 'inside', 'uncompiled');
  const named = (name) => publishes.filter(({ event }) => event === name);
  expect(named('load')).toHaveLength(1);
  expect(named('outside')[0].cause).toBeTruthy();
  for (const name of ['inside', 'uncompiled'])
    expect(Boolean(named(name)[0].cause), name).toBe(hasCauseInComponent);
  expect(errors).toEqual([]);
}

async function slotsInNext(url) {
  const html = await (await fetch(url)).text();
  const paths = new Set(html.match(/\/_next\/static\/[^"\\]+\.js/g));
  const scripts = await Promise.all([...paths].map(async (path) => (await fetch(url + path)).text()));
  return scripts.flatMap(memoSlots);
}

test.each([
  ['16', 16, 'reactCompiler: true', true],
  [
    '16 with the compiler in Rust',
    16,
    'reactCompiler: true, experimental: { ...base.experimental, turbopackRustReactCompiler: true }',
    false,
  ],
  ['15', 15, 'experimental: { reactCompiler: true }', false],
])(
  'under Turbopack in Next.js %s, the same is memoised, and the effect runs once',
  { timeout: 300_000 },
  async (_, major, setting, hasCauseInComponent) => {
    const { dev } = nextProject(
      {
        ...APP,
        'app/layout.js': `export default function Layout({ children }) { return <html><body>{children}</body></html>; }`,
        'app/page.js': `export { default } from '../rows.js';`,
        'next.config.js': `const base = ${BASE_CONFIG};
          const config = { ...base, reactStrictMode: false, ${setting} };
          module.exports = process.env.PLAIN ? config : require('pubscope/next')(config, { configure: { stackDepth: 0 } });`,
      },
      major,
    );
    const plain = await dev('turbopack', { PLAIN: '1' });
    const expected = await slotsInNext(plain.url);
    await plain.stop();
    expect(expected).not.toEqual([]);

    const { url, output } = await dev('turbopack');
    expect(await slotsInNext(url)).toEqual(expected);
    await expectTraced(url, { hasCauseInComponent });
    expect(output().match(/(pubscope|Warning):.*/g) ?? []).toEqual(hasCauseInComponent ? [] : [NOTICE]);
  },
);

test.each(['pre', 'post'])('under Vite with Babel enforced %s, likewise', async (enforce) => {
  const { folder } = scratchProject({
    ...PAGE,
    'index.html': '<main></main><script type="module" src="/main.js"></script>',
  });
  const serve = async (own) => {
    const compiler = { ...(await babel({ presets: [reactCompilerPreset()] })), enforce };
    const served = await serveWithPlugin(folder, null, { plugins: [own, react(), compiler] });
    onTestFinished(served.close);
    return { ...served, slots: memoSlots(await (await fetch(`${served.url}rows.js`)).text()) };
  };
  const plain = await serve([]);
  const traced = await serve((await loadPlugin())({ configure: { stackDepth: 0 } }));
  expect(plain.slots).not.toEqual([]);
  expect(traced.slots).toEqual(plain.slots);
  await expectTraced(traced.url, { hasCauseInComponent: enforce === 'pre' });
  expect(traced.messages.filter((text) => text.includes('pubscope:'))).toEqual(
    enforce === 'pre' ? [] : [NOTICE],
  );
});

test('under webpack, even with Babel as a post loader, likewise', async () => {
  const require = createRequire(import.meta.url);
  const { folder } = scratchProject({
    ...PAGE,
    'index.html': '<main></main><script src="dist/main.js"></script>',
  });
  const options = { configFile: false, plugins: [require.resolve('babel-plugin-react-compiler')] };
  const rule = { test: /rows\.js$/, enforce: 'post', loader: require.resolve('babel-loader'), options };
  const slotsWith = async (plugins) => {
    const config = {
      mode: 'development',
      devtool: 'source-map',
      context: folder,
      entry: './main.js',
      plugins,
    };
    const output = { path: join(folder, 'dist') };
    await promisify(require('webpack'))({ ...config, output, module: { rules: [rule] } });
    return memoSlots(readFileSync(join(folder, 'dist/main.js'), 'utf8'));
  };
  const expected = await slotsWith([]);
  expect(expected).not.toEqual([]);
  expect(await slotsWith([require('pubscope/webpack')({ configure: { stackDepth: 0 } })])).toEqual(expected);
  const server = await serveStatic(folder);
  onTestFinished(() => server.close());
  await expectTraced(server.url, { hasCauseInComponent: true });
});
