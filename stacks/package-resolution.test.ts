import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { projectRoot } from '../scripts/setup/project-root.mjs';
import { installed, scratchProject } from './harness/scratch-project.mjs';

const require = createRequire(import.meta.url);
const manifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const PLUGINS = ['vite', 'webpack', 'rspack', 'esbuild', 'next'].map((name) => `pubscope/${name}`);
const ENTRIES = Object.keys(manifest(projectRoot).exports)
  .filter((entry) => entry !== './package.json')
  .map((entry) => `pubscope${entry.slice(1)}`);
const IN_APPS = ENTRIES.filter((entry) => !PLUGINS.includes(entry));

test('arethetypeswrong finds no problem in the packed package', async () => {
  const app = scratchProject({});
  const packed = await app.run(['pack', projectRoot, '--ignore-scripts', '--silent'], 'npm');
  const tarball = packed.output.trim().split('\n').at(-1);
  const { code, output } = await app.run([installed('@arethetypeswrong/cli/dist/index.js'), tarball]);
  expect(output).toContain('No problems found');
  for (const entry of ENTRIES) expect(output).toContain(`"${entry}"`);
  expect(code).toBe(0);
});

const TYPED = `import { EventAggregator, TracedEvent } from 'pubscope';
import { exportTrace, type Trace } from 'pubscope/export';
import { mountPanel } from 'pubscope/panel';
import { clearTrace } from 'pubscope/off';
export class Saved extends TracedEvent<{ id: number }> {}
// @ts-expect-error
export const wrong = () => new Saved().publish({ id: '1' });
new EventAggregator().getEvent(Saved).publish({ id: 1 });
clearTrace();
exportTrace().then(({ publishes }: Trace) => console.log(publishes[0].event, typeof mountPanel));`;

/** An event class from a CommonJS file has to be the same type as one from an ES module. */
const MIXED = `import { EventAggregator, type TracedEvent } from 'pubscope';
import { Saved } from './app.js';
export const saved: TracedEvent<{ id: number }> = new EventAggregator().getEvent(Saved);`;

test.each([
  ['commonjs', 'node10', {}],
  ['node16', 'node16', { 'mixed.mts': MIXED }],
])('TypeScript 5 compiles for %s with %s, and the output runs', async (module, moduleResolution, more) => {
  const compilerOptions = {
    module,
    moduleResolution,
    strict: true,
    target: 'es2020',
    types: [],
    skipDefaultLibCheck: true,
  };
  const app = scratchProject({
    'app.ts': TYPED,
    ...more,
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  expect(await app.run([installed('typescript/bin/tsc')])).toEqual({ code: 0, output: '' });
  expect(await app.run(['app.js'])).toEqual({ code: 0, output: 'Saved function\n' });
});

test('a plugin is one function, whether imported, required, or required as `default`', async () => {
  const app = scratchProject({
    'main.mjs': `import { createRequire } from 'node:module';
      for (const entry of ${JSON.stringify(PLUGINS)}) {
        const required = createRequire(import.meta.url)(entry);
        const imported = (await import(entry)).default;
        console.log(typeof imported, required === imported, required.default === imported);
      }`,
  });
  expect(await app.run(['main.mjs'])).toEqual({ code: 0, output: 'function true true\n'.repeat(5) });
});

test.each(IN_APPS)('a resolver that knows no exports finds %s', (entry) => {
  const resolve = (mainFields) =>
    require('enhanced-resolve4').create.sync({ mainFields })(import.meta.dirname, entry);
  const file = `${entry.replace('/', '-')}.js`;
  expect(resolve(['main'])).toBe(require.resolve(entry));
  expect(resolve(['module', 'main'])).toBe(installed(`pubscope/dist/${file}`));
});

const BOTH_WAYS = {
  'required.cjs': `const { configure, TracedEvent } = require('pubscope'); module.exports = { configure, TracedEvent };`,
  'main.mjs': `import { configure, TracedEvent } from 'pubscope';
    import required from './required.cjs';
    console.log(required.configure === configure && required.TracedEvent === TracedEvent ? 'one' : 'two');`,
};
const ONE = { code: 0, output: 'one\n' };

test.each([
  ['Node', []],
  ['a Node that cannot require an ES module', ['--no-experimental-require-module']],
  ['tsx', ['--import', 'tsx']],
])('import and require share one recorder in %s', async (_, flags) => {
  expect(await scratchProject(BOTH_WAYS).run([...flags, 'main.mjs'])).toEqual(ONE);
});

// There is a build of it for Linux on x64 alone.
const node24 = installed('node24-linux-x64/bin/node');
test.runIf(existsSync(node24))('import and require share one recorder in Node 24', async () => {
  expect(await scratchProject(BOTH_WAYS).run(['main.mjs'], node24)).toEqual(ONE);
});

const BUNDLERS = {
  esbuild: (entry, folder) =>
    esbuild({ entryPoints: [entry], bundle: true, outfile: join(folder, 'out.js') }),
  vite: (entry, root) =>
    vite({
      root,
      configFile: false,
      logLevel: 'error',
      build: {
        outDir: '.',
        emptyOutDir: false,
        lib: { entry, formats: ['iife'], name: 'app', fileName: () => 'out.js' },
      },
    }),
  webpack: (entry, path) =>
    new Promise((resolve, reject) =>
      webpack(
        {
          mode: 'production',
          entry,
          optimization: { minimize: false },
          output: { path, filename: 'out.js' },
        },
        (error, stats) =>
          error || stats.hasErrors() ? reject(error ?? new Error(stats.toString())) : resolve(),
      ),
    ),
};

test.each(Object.keys(BUNDLERS))(
  '%s bundles one recorder for both, and drops the adapters if unused',
  async (name) => {
    async function bundle(files) {
      const app = scratchProject(files);
      await BUNDLERS[name](join(app.folder, 'main.mjs'), app.folder);
      return { app, code: readFileSync(join(app.folder, 'out.js'), 'utf8') };
    }
    const using = (used) =>
      bundle({ 'main.mjs': `import { ${used} } from 'pubscope'; globalThis.used = ${used};` });
    expect(await (await bundle(BOTH_WAYS)).app.run(['out.js'])).toEqual(ONE);
    expect((await using('TracedEvent')).code).not.toContain('listenerTree');
    expect((await using('traceEmitter')).code).toContain('listenerTree');
  },
);

test('engines admits no Node that the build refuses, since an install from git builds', () => {
  const { subset } = require('semver');
  const { node } = manifest(projectRoot).engines;
  expect(subset(node, manifest(join(projectRoot, 'node_modules/vite')).engines.node)).toBe(true);
});
