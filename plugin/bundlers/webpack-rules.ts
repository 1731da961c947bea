import { createHash } from 'node:crypto';
import { normalize } from 'node:path';
import type { PluginOptions } from '../options.ts';
import { JOINING_ENTRY } from '../set-up-module.ts';
import { useLoader } from './loader-options.ts';

/** The part of a configuration that the plugins change, in webpack and Rspack alike. */
export interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
  readonly resolve: { alias?: object | false | undefined };
  cache?: unknown;
  /** Where Rspack 1 has its cache on disk. */
  readonly experiments?: { cache?: unknown };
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
  resolveToJoiningEntry(config);
  markCache(config, identified(options, false).ident);
}

/** A cache on disk knows a loader's options only by their `ident`. */
function identified(options: PluginOptions, mayRunFirst: boolean): { ident: string } {
  const use = useLoader(options, mayRunFirst);
  const hash = createHash('sha256').update(JSON.stringify(use.options)).digest('hex');
  return { ...use, ident: `pubscope-${hash.slice(0, 12)}` };
}

/** It comes after the configuration's own aliases, which may lead to `pubscope/off`. */
function resolveToJoiningEntry({ resolve }: WebpackConfig): void {
  const alias = normalize(JOINING_ENTRY);
  if (Array.isArray(resolve.alias))
    resolve.alias = [...resolve.alias, { name: 'pubscope', onlyModule: true, alias }];
  else if (!(resolve.alias && 'pubscope$' in resolve.alias))
    resolve.alias = { ...resolve.alias, pubscope$: alias };
}

export function resolveToOff(config: WebpackConfig): void {
  const { resolve } = config;
  resolve.alias = Array.isArray(resolve.alias)
    ? [{ name: 'pubscope', onlyModule: true, alias: 'pubscope/off' }, ...resolve.alias]
    : { pubscope$: 'pubscope/off', ...resolve.alias };
  markCache(config, 'pubscope-off');
}

/** A cache on disk outlives a change of aliases or rules, and is thrown away only when its `version` changes. */
function markCache(config: WebpackConfig, mark: string): void {
  for (const owner of [config, config.experiments ?? {}]) {
    const cache = owner.cache as { type?: string; version?: string } | undefined;
    if (cache?.type !== 'filesystem' && cache?.type !== 'persistent') continue;
    owner.cache = { ...cache, version: `${cache.version ?? ''}|${mark}` };
  }
}
