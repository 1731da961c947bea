import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { builtLibrary } from '../scripts/browser/serve-fixture.mjs';

const USE = 'class Saved extends TracedEvent {} new EventAggregator().getEvent(Saved).publish();';

/** In bytes. `npm test` fails above the `ceiling`. */
const APPS = [
  {
    entry: 'pubscope',
    ceiling: 29_000,
    source: `import { EventAggregator, TracedEvent } from 'pubscope'; ${USE}`,
  },
  {
    entry: 'pubscope/off',
    ceiling: 1500,
    source: `import * as all from 'pubscope/off'; globalThis.all = all;`,
  },
];

/** An app of one module, built by Vite for production against the built library. */
export async function bundle(source) {
  const app = {
    name: 'app',
    resolveId: (id) => (id === 'app' ? '\0app' : null),
    load: (id) => (id === '\0app' ? source : null),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [app],
    resolve: { alias: builtLibrary() },
    build: { write: false, modulePreload: false, rolldownOptions: { input: 'app' } },
  });
  return output.map(({ code }) => code).join('');
}

/** The whole of each app, minified and gzipped, in bytes. */
export const bundleSizes = () =>
  Promise.all(
    APPS.map(async ({ source, ...app }) => ({
      ...app,
      bytes: gzipSync(await bundle(source), { level: 9 }).length,
    })),
  );
