import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { build } from 'esbuild';
import { traced, traceEmitter } from '../../instrumentation/index.ts';
import { setUp } from '../../instrumentation/set-up.ts';
import { recorded } from '../../instrumentation/testing/recorded.ts';
import type { PluginOptions } from '../options.ts';
import { BUS_REWRITES } from '../rewrites/index.ts';
import { transform } from '../transform.ts';

export function rewritten(path: string, code: string, options: PluginOptions = {}) {
  const fail = (warning: string) => {
    throw new Error(warning);
  };
  return transform(path, code, options, fail, BUS_REWRITES)?.code ?? code;
}

interface Run {
  options?: PluginOptions;
  /** Where packages are looked for. */
  from?: string;
  globals?: Record<string, unknown>;
  external?: string[];
  /** The app calls `setUp()` itself. */
  isSetUpLate?: boolean;
}

/** Bundles `cart.ts` with fresh copies of its packages, all rewritten, and runs it. Gives its exports. */
export async function runRewritten(
  app: string,
  { options, from = import.meta.dirname, globals, external = [], isSetUpLate }: Run = {},
) {
  const { outputFiles } = await build({
    stdin: { contents: rewritten('/app/cart.ts', app, options), loader: 'ts', resolveDir: from },
    bundle: true,
    external,
    write: false,
    format: 'cjs',
    platform: 'node',
    mainFields: ['module', 'main'],
    logLevel: 'error',
    plugins: [
      {
        name: 'rewrite',
        setup: (bundler) =>
          bundler.onLoad({ filter: /\.[cm]?js$/ }, ({ path }) => ({
            contents: rewritten(path, readFileSync(path, 'utf8'), options),
          })),
      },
    ],
  });
  if (isSetUpLate) Reflect.deleteProperty(globalThis, '__pubscope');
  else setUp({ thin: false });
  const module = { exports: {} as Record<string, unknown> };
  const scope = {
    module,
    require: createRequire(`${from}/`),
    traced,
    traceEmitter,
    setUp,
    heard() {},
    ...globals,
  };
  compileFunction(outputFiles[0]!.text, Object.keys(scope))(...Object.values(scope));
  return module.exports;
}

/** One line for each publish, as in `cartBus saved: show, store`. */
export function publishLines(): string[] {
  const { publishes, subscriptions, buses } = recorded();
  const nameIn = (records: readonly { id: number; name: string }[], id: number | undefined) =>
    records.find((each) => each.id === id)?.name;
  return publishes.map(({ bus, event, deliveries }) =>
    `${nameIn(buses, bus)} ${event}: ${deliveries.map((each) => nameIn(subscriptions, each.subscription)).join(', ')}`.trim(),
  );
}
