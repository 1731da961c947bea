import { createHash } from 'node:crypto';
import type { PluginOptions } from '../options.ts';
import { useLoader } from './loader-options.ts';

/** The part of a configuration that the plugins change, in webpack and Rspack alike. */
export interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
  readonly resolve: { alias?: object | false | undefined };
}

/** What is a script once the other loaders are done. */
const SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|mdx|coffee)$/;

export function addLoader(config: WebpackConfig, options: PluginOptions): void {
  // The first of the `post` loaders is the last to run.
  config.module.rules.unshift({
    test: SCRIPT,
    resourceQuery: { not: [/[?&]type=style\b/] },
    oneOf: [
      { dependency: 'worker', enforce: 'post', use: [identified(options, true)] },
      { enforce: 'post', use: [identified(options, false)] },
    ],
  });
}

/** A cache on disk knows a loader's options only by their `ident`. */
function identified(options: PluginOptions, mayRunFirst: boolean): object {
  const use = useLoader(options, mayRunFirst);
  const hash = createHash('sha256').update(JSON.stringify(use.options)).digest('hex');
  return { ...use, ident: `pubscope-${hash.slice(0, 12)}` };
}

export function resolveToOff({ resolve }: WebpackConfig): void {
  resolve.alias = Array.isArray(resolve.alias)
    ? [{ name: 'pubscope', onlyModule: true, alias: 'pubscope/off' }, ...resolve.alias]
    : { pubscope$: 'pubscope/off', ...resolve.alias };
}
