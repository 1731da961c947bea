import fs, { readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { rspack } from '@rspack/core';
import * as esbuild from 'esbuild';
import forEsbuild from 'pubscope/esbuild';
import forVite from 'pubscope/vite';
import forWebpack from 'pubscope/webpack';
import * as vite from 'vite';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import webpack from 'webpack';
import { scratchProject } from './harness/scratch-project.mjs';
import { serveWithPlugin } from './harness/serve-with-plugin.mjs';
import { scriptsIn, TRACER_MARKS } from './harness/watch-app.mjs';

const APP = {
  'main.js': `import { traceEmitter } from 'pubscope';\nglobalThis.bus = traceEmitter(new EventTarget());`,
  'plain.js': 'globalThis.answer = 42;',
};
const INCLUDES = expect.stringMatching(/^pubscope: this build includes the tracer.*`enabled: false`.*\n$/);
const IMPORTS = expect.stringMatching(/^pubscope: this build leaves `pubscope` as an import.*\n$/);

let printed;
beforeEach(() => {
  printed = [];
  const write = vi
    .spyOn(process.stderr, 'write')
    .mockImplementation((text) => printed.push(String(text)) > 0);
  return () => write.mockRestore();
});
const notices = () => printed.splice(0).filter((text) => text.includes('pubscope:'));

const compilerOf = (bundler, folder, plugins, more) =>
  bundler({
    context: folder,
    mode: 'production',
    entry: './main.js',
    output: { path: join(folder, 'out') },
    optimization: { minimize: false },
    performance: false,
    devtool: false,
    plugins,
    ...more,
  });

async function run(compiler, times = 1) {
  for (let time = 0; time < times; time++) {
    const stats = await promisify(compiler.run).call(compiler);
    expect(stats.toJson({ all: false, errors: true, warnings: true })).toMatchObject({
      errors: [],
      warnings: [],
    });
  }
  await promisify(compiler.close).call(compiler);
}

const likeWebpack =
  (bundler) =>
  (folder, options, { entry = 'main.js', node, external }) => {
    const externals = external ? { pubscope: 'commonjs pubscope' } : {};
    const more = { entry: `./${entry}`, target: node ? 'node' : 'web', externals };
    return run(compilerOf(bundler, folder, [forWebpack(options)], more), 2);
  };

/** Each writes to out/. All but Vite build twice in one session, as a watching build does. */
const BUILD = {
  webpack: likeWebpack(webpack),
  rspack: likeWebpack(rspack),
  async esbuild(folder, options, { entry = 'main.js', node, external, ...more }) {
    const context = await esbuild.context({
      absWorkingDir: folder,
      entryPoints: [entry],
      outdir: 'out',
      bundle: true,
      platform: node ? 'node' : 'browser',
      external: external ? ['pubscope'] : undefined,
      plugins: [forEsbuild(options)],
      ...more,
    });
    onTestFinished(() => context.dispose());
    await context.rebuild();
    expect((await context.rebuild()).warnings).toEqual([]);
  },
  vite: (folder, options, { entry = 'main.js', node, external, write }) =>
    vite.build({
      root: folder,
      configFile: false,
      logLevel: 'silent',
      plugins: [forVite(options)],
      build: {
        outDir: 'out',
        ssr: node,
        write,
        rolldownOptions: { input: join(folder, entry), external: external ? ['pubscope'] : [] },
      },
    }),
};

describe.each(Object.keys(BUILD))('%s', (name) => {
  test.each([
    ['a traced build says so once', true, { entry: 'plain.js' }, [INCLUDES]],
    ['a build that is off says nothing', false, {}, []],
    ['a build for Node says that it bundles the tracer', true, { node: true }, [INCLUDES]],
    ['a build for Node says that it imports the tracer', true, { node: true, external: true }, [IMPORTS]],
    ['a build for Node with no tracer says nothing', true, { node: true, entry: 'plain.js' }, []],
  ])('%s', async (_, enabled, how, expected) => {
    await BUILD[name](scratchProject(APP).folder, { enabled }, how);
    expect(notices()).toEqual(expected);
  });
});

test('esbuild with no sign of production traces, and says so', async () => {
  const { folder } = scratchProject(APP);
  await BUILD.esbuild(folder, {}, {});
  expect(scriptsIn(join(folder, 'out'))).toMatch(TRACER_MARKS);
  expect(notices()).toEqual([INCLUDES]);
});

test.each([
  ['esbuild', { bundle: false }],
  ['webpack', { node: true, external: true }],
  ['vite', { external: true }],
])('%s, when off, tells of an import that it cannot replace', async (name, how) => {
  await BUILD[name](scratchProject(APP).folder, { enabled: false }, how);
  expect(notices()).toEqual([IMPORTS]);
});

test.each(['esbuild', 'vite'])('%s says nothing of a build that stays in memory', async (name) => {
  await BUILD[name](scratchProject(APP).folder, { enabled: true }, { write: false });
  expect(notices()).toEqual([]);
});

describe.each([
  [
    'webpack',
    webpack,
    (path) => ({ type: 'filesystem', cacheDirectory: path, buildDependencies: { defaultWebpack: [] } }),
  ],
  ['rspack', rspack, (directory) => ({ type: 'persistent', storage: { type: 'filesystem', directory } })],
])('%s', (_, bundler, cacheIn) => {
  test("says nothing with a dev server's file system, unless that copies to disk", async () => {
    const { folder } = scratchProject(APP);
    const discard = (...args) => args.at(-1)();
    const stat = (_path, done) => done(Object.assign(new Error('missing'), { code: 'ENOENT' }));
    for (const [fileSystem, expected] of [
      [{ ...fs, mkdir: discard, writeFile: discard, stat }, []],
      [{ ...fs }, [INCLUDES]],
    ]) {
      const compiler = compilerOf(bundler, folder, [forWebpack({ enabled: true })]);
      compiler.outputFileSystem = fileSystem;
      await run(compiler);
      expect(notices()).toEqual(expected);
    }
  });

  test('a cache on disk carries nothing from one setting of the plugin to the next', async () => {
    const { folder } = scratchProject(APP);
    // A cache does not trust what changed a moment ago.
    for (const name of ['main.js', 'package.json', '.']) utimesSync(join(folder, name), 1, 1);
    const build = async (plugins) => {
      await run(
        compilerOf(bundler, folder, plugins, { cache: cacheIn(join(folder, 'node_modules/.cache')) }),
      );
      return readFileSync(join(folder, 'out/main.js'), 'utf8');
    };
    const traced = (pattern) => build([forWebpack({ enabled: true, configure: { ignore: [pattern] } })]);
    const off = () => build([forWebpack({ enabled: false })]);

    expect((await traced(/first-pattern/)).match(/\w+-pattern\//g)).toEqual(['first-pattern/']);
    expect((await off()).match(TRACER_MARKS)?.[0]).toBeUndefined();
    expect((await build([])).match(TRACER_MARKS)?.[0]).toBe('pubscope.hub');
    expect((await off()).match(TRACER_MARKS)?.[0]).toBeUndefined();
    for (const pattern of [/second-pattern/, /third-pattern/]) {
      const code = await traced(pattern);
      expect(code.match(/\w+-pattern\//g)).toEqual([`${pattern.source}/`]);
      expect(code.includes('pubscope-off')).toBe(false);
    }
  });
});

test("Vite's dev server says nothing, and its cache of dependencies follows the plugin's setting", async () => {
  const { folder } = scratchProject({ 'main.js': `import mitt from 'mitt';\nmitt();` });
  const config = { cacheDir: join(folder, 'node_modules/.vite'), optimizeDeps: { include: ['mitt'] } };
  const isRewritten = async (options) => {
    const { url, close } = await serveWithPlugin(folder, options, config);
    try {
      const text = async (path) => (await fetch(new URL(path, url))).text();
      const [, dependency] = /"([^"]+deps\/mitt[^"]+)"/.exec(await text('main.js'));
      return (await text(dependency)).includes('__pubscope');
    } finally {
      await close();
    }
  };
  const found = [];
  for (const options of [{}, { enabled: false }, {}, { exclude: ['mitt'] }, {}, null]) {
    found.push(await isRewritten(options));
  }
  expect(found).toEqual([true, false, true, false, true, false]);
  expect(notices()).toEqual([]);
});
