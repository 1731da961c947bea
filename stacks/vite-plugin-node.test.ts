import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { appPath } from './harness/prepare-run.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';
import { buildWithPlugin, loadPlugin, serveWithPlugin } from './harness/serve-with-plugin.mjs';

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
