import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import forEsbuild from 'pubscope/esbuild';
import forRspack from 'pubscope/rspack';
import forWebpack from 'pubscope/webpack';
import { describe, expect, onTestFinished, test } from 'vitest';
import webpack from 'webpack';
import { serveStatic } from '../e2e/harness/index.mjs';
import { countsOf, publisherOf } from './harness/read-trace.mjs';
import { scratchProject } from './harness/scratch-project.mjs';
import { scriptsIn, siteOf, TRACER_MARKS, watchApp } from './harness/watch-app.mjs';

const APP = {
  'out/index.html': '<!doctype html><body><script type="module" src="main.js"></script>',
  'node_modules/ticker/package.json': '{}',
  'node_modules/ticker/index.js': `const Emitter = require('eventemitter3');
    const ticker = new Emitter();
    ticker.on('tick', () => {});
    ticker.emit('tick');`,
  'main.ts': `import 'ticker';
import './by-hand.js';
import { cart } from './cart';
import { add } from './add';
import { createNanoEvents } from 'nanoevents';

interface Unused {
  shiftsTheLines: true;
}
cart.on('added', function show() {});
add(1);
cart.emit('noise');
createNanoEvents().emit('excluded');
document.dispatchEvent(new CustomEvent('opened'));
new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
import.meta.webpackHot?.accept('./add', () => add(2));
Object.assign(window, { update: () => import.meta.webpackHot.check(true).then(() => {}) });`,
  'cart.ts': `import mitt from 'mitt';\nexport const cart = mitt();`,
  'add.ts': `import { cart } from './cart';
type Count = number;

export async function add(count: Count): Promise<void> {
  const bus = cart;
  await (null as unknown); bus.emit('added', { count, iban: 'DE02', at: new URL('https://shop.test') });
}`,
  'worker.js': `import mitt from 'mitt';\nconst jobs = mitt();\njobs.on('done', () => {});\njobs.emit('done');`,
  'by-hand.js': `import { TracedEvent } from 'pubscope';
    class Saved extends TracedEvent {}
    new Saved().publish({ iban: 'DE02' });`,
  'ts-loader.cjs': `module.exports = function (text) {
    const { code, map } = require('esbuild').transformSync(text, { loader: 'ts', sourcemap: true, sourcefile: this.resourcePath });
    this.callback(null, code, JSON.parse(map));
  };`,
};

const OPTIONS = {
  panel: true,
  exclude: [/^nano/],
  configure: {
    ignore: [/^noi/],
    redact: { keys: ['iban'] },
    describe: (value) => (value instanceof URL ? `at ${value.host}` : undefined),
  },
};

/** Each takes `{ folder, options, production, node, entry }`, writes to out/, and resolves to its warnings. */
const likeWebpack =
  (bundler, plugin, typescript) =>
  ({ folder, options, production, node, entry = 'main.ts' }, more = {}) => {
    const compiler = bundler({
      context: folder,
      mode: production ? 'production' : 'development',
      target: node ? 'node' : 'web',
      entry: `./${entry}`,
      output: { path: join(folder, 'out') },
      optimization: { minimize: false },
      performance: false,
      resolve: { extensions: ['.ts', '.js'] },
      module: { rules: [{ test: /\.ts$/, ...typescript }] },
      ...more,
      plugins: [plugin(options), ...(more.plugins ?? [])],
    });
    return new Promise((resolve, reject) =>
      compiler.run((error, stats) =>
        compiler.close(() => {
          if (error || stats.hasErrors()) reject(error ?? new Error(stats.toString()));
          else resolve(stats.toJson().warnings.map(({ message }) => message));
        }),
      ),
    );
  };

async function withEsbuild({ folder, options, production, node, entry = 'main.ts' }, more = {}) {
  const { warnings } = await esbuild.build({
    absWorkingDir: folder,
    entryPoints: { main: entry, worker: 'worker.js' },
    bundle: true,
    format: 'esm',
    platform: node ? 'node' : 'browser',
    sourcemap: true,
    outdir: 'out',
    logLevel: 'silent',
    define: production ? { 'process.env.NODE_ENV': '"production"' } : {},
    ...more,
    plugins: [forEsbuild(options), ...(more.plugins ?? [])],
  });
  return warnings.map(({ text }) => text);
}

const BUILD = {
  webpack: likeWebpack(webpack, forWebpack, { loader: './ts-loader.cjs' }),
  rspack: likeWebpack(rspack, forRspack, {
    loader: 'builtin:swc-loader',
    options: { jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } },
  }),
  esbuild: withEsbuild,
};

async function open(folder) {
  const server = await serveStatic(join(folder, 'out'));
  onTestFinished(() => server.close());
  return watchApp(server.url);
}

const built = (folder) => scriptsIn(join(folder, 'out'));

async function expectTraced({ page, errors, traceWith }) {
  const trace = await traceWith('tick', 'added', 'opened', 'done', 'Saved');
  expect(countsOf(trace, ['tick', 'added', 'done', 'Saved', 'noise', 'excluded'])).toEqual({
    tick: [1, 1],
    added: [1, 1],
    done: [1, 1],
    Saved: [1, 0],
    noise: [0, 0],
    excluded: [0, 0],
  });
  const publishOf = (name) => trace.publishes.find(({ event }) => event === name);
  expect(publishOf('added').payload).toMatchObject({ iban: { $type: 'Redacted' }, at: 'at shop.test' });
  // The plugin's options reach what is traced by hand only if there is one recorder.
  expect(publishOf('Saved').payload).toMatchObject({ iban: { $type: 'Redacted' } });
  expect(publisherOf(trace, 'added')).toMatchObject({
    file: expect.stringMatching(/add\.ts$/),
    ...siteOf(APP, 'add.ts', 'emit('),
  });
  await page.getByRole('button', { name: /Pubscope/ }).waitFor();
  expect(errors).toEqual([]);
}

test('webpack traces an unmodified app, and goes on after a hot update', async () => {
  const { folder } = scratchProject(APP);
  const build = () =>
    BUILD.webpack(
      { folder, options: OPTIONS },
      { plugins: [new webpack.HotModuleReplacementPlugin()], recordsPath: join(folder, 'records.json') },
    );
  expect(await build()).toEqual([]);
  const app = await open(folder);
  await expectTraced(app);

  const edited = { 'add.ts': `\n\n${APP['add.ts'].replace('added', 'addedAgain')}` };
  writeFileSync(join(folder, 'add.ts'), edited['add.ts']);
  await build();
  await app.page.evaluate(() => window.update());
  const trace = await app.traceWith('added', 'addedAgain');
  expect(countsOf(trace, ['tick', 'addedAgain'])).toEqual({ tick: [1, 1], addedAgain: [1, 0] });
  expect(publisherOf(trace, 'addedAgain')).toMatchObject(siteOf(edited, 'add.ts', 'emit('));
});

test('Rspack traces an unmodified app', async () => {
  const { folder } = scratchProject(APP);
  expect(await BUILD.rspack({ folder, options: OPTIONS })).toEqual([]);
  await expectTraced(await open(folder));
});

test('esbuild traces an unmodified app, in a file that another plugin loads too', async () => {
  const { folder } = scratchProject(APP);
  const compile = async ({ path }) => {
    const { code } = await esbuild.transform(readFileSync(path), {
      loader: 'ts',
      sourcemap: 'inline',
      sourcefile: 'add.ts',
      banner: 'globalThis.wasCompiled = true;',
    });
    return { contents: code };
  };
  const other = { name: 'other', setup: (build) => build.onLoad({ filter: /add\.ts$/ }, compile) };
  expect(await withEsbuild({ folder, options: OPTIONS }, { plugins: [other] })).toEqual([]);
  expect(built(folder)).toContain('wasCompiled');
  expect(/async function add\d*\(count\d*\) \{[^}]*/.exec(built(folder))[0]).toContain('__pubscope');
  await expectTraced(await open(folder));

  await withEsbuild({ folder, production: true }, { plugins: [other] });
  expect(built(folder)).toContain('wasCompiled');
  expect(built(folder).match(TRACER_MARKS)?.[0]).toBeUndefined();
});

describe.each(Object.keys(BUILD))('%s', (name) => {
  const build = BUILD[name];

  test('a production build holds nothing of the tracer', async () => {
    const { folder } = scratchProject(APP);
    await build({ folder, options: OPTIONS, production: true });
    expect(built(folder)).toContain('Saved');
    expect(built(folder).match(TRACER_MARKS)?.[0]).toBeUndefined();
  });

  test('a subpath still resolves when it is off', async () => {
    const app = scratchProject({
      ...APP,
      'export.js': `import './by-hand.js';
        import { exportTrace } from 'pubscope/export';
        exportTrace().then(({ publishes }) => console.log(publishes.length));`,
    });
    const format = name === 'esbuild' ? { format: 'cjs' } : {};
    await build({ folder: app.folder, options: { enabled: false }, node: true, entry: 'export.js' }, format);
    expect(await app.run(['out/main.js'])).toEqual({ code: 0, output: '0\n' });
  });

  test('a build for Node is left as it is', async () => {
    const { folder } = scratchProject(APP);
    await build({ folder, node: true, entry: 'add.ts' });
    expect(built(folder)).toContain('added');
    expect(built(folder).match(TRACER_MARKS)?.[0]).toBeUndefined();
  });
});

test('one warning names a file that the bundler reads and the plugin cannot', async () => {
  // TypeScript's syntax in a file that is named as JavaScript.
  const { folder } = scratchProject({
    ...APP,
    'typed.js': 'export const save = (bus: any) => bus.emit(1);',
  });
  const options = { configure: { stackDepth: 0 } };
  expect(await withEsbuild({ folder, options, entry: 'typed.js' }, { loader: { '.js': 'ts' } })).toEqual([
    expect.stringMatching(/typed\.js could not be parsed/),
  ]);
});

test('esbuild leaves nothing in a later build with the same options, once they minify', async () => {
  const { folder } = scratchProject(APP);
  const plugins = [forEsbuild(), { name: 'other', setup() {} }];
  const options = { absWorkingDir: folder, entryPoints: ['add.ts'], bundle: true, write: false, plugins };
  const isTraced = async () => TRACER_MARKS.test((await esbuild.build(options)).outputFiles[0].text);
  expect(await isTraced()).toBe(true);
  options.minify = true;
  expect(await isTraced()).toBe(false);
});

test("esbuild's set-up runs before a chunk that entries share", async () => {
  const app = scratchProject({
    ...APP,
    'package.json': '{ "type": "module" }',
    'shared.js': 'console.log(typeof globalThis.__pubscope);',
    'first.js': `import './shared.js'; import './by-hand.js';`,
    'second.js': `import './by-hand.js'; import './shared.js';`,
    'third.js': `import './cart';`,
    'lazy.js': `import './shared.js'; import('./later.js');`,
    'later.js': `import './shared.js';`,
  });
  const entryPoints = ['first.js', 'second.js', 'third.js', 'lazy.js'];
  await withEsbuild({ folder: app.folder, options: OPTIONS }, { entryPoints, splitting: true });
  for (const entry of ['out/second.js', 'out/lazy.js']) {
    expect(await app.run([entry])).toEqual({ code: 0, output: 'object\n' });
  }
});
