import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import type { BuildOptions, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild';
import { afterEachLoad, forgetEarlierBuild } from './bundlers/esbuild-loads.ts';
import { noticeImportedTracer, noticeTracedBuild } from './bundlers/esbuild-notice.ts';
import { withInlineMap } from './bundlers/inline-map.ts';
import { isOwnFile, START_MODULE, startModuleText } from './bundlers/start-module.ts';
import { checkPluginOptions } from './check-options.ts';
import type { PluginOptions } from './options.ts';
import { JOINING_ENTRY } from './set-up-module.ts';
import { isTracerEntry } from './traced-build-notice.ts';
import { transform } from './transform.ts';

/** It names no type of esbuild's, so that it suits any version's. */
export interface EsbuildPlugin {
  name: string;
  setup(build: object): void;
}

const NAME = 'pubscope';
const SCRIPT_LOADERS = ['js', 'jsx', 'ts', 'tsx'];

/**
 * esbuild makes every file import the injected one, the tracer's own files too, and with `splitting` it may enter
 * that circle anywhere. A module that is required runs when it is first imported, wherever its text has been put.
 */
const RUN_ON_IMPORT = `require('./pubscope-start.js');\n`;

/**
 * Traces an app and its dependencies, by default unless the build minifies or `NODE_ENV` says that it is for
 * production. List it first, so that it sees what the other plugins load.
 *
 * @throws TypeError, naming the option, if one is unknown or bad.
 * @example
 * await build({ entryPoints: ['main.js'], bundle: true, plugins: [pubscope()] });
 */
export default function pubscope(options: PluginOptions = {}): EsbuildPlugin {
  checkPluginOptions(options);
  return {
    name: NAME,
    setup(build: PluginBuild) {
      forgetEarlierBuild(build);
      const config = build.initialOptions;
      if (!config.bundle) return noticeImportedTracer(build);
      if (!(options.enabled ?? isDevelopment(config))) return resolveToOff(build);
      if (config.platform === 'node') return noticeImportedTracer(build);
      noticeTracedBuild(build);
      resolveToJoiningEntry(build);
      config.inject = [...new Set([START_MODULE, ...(config.inject ?? [])])];
      build.onLoad({ filter: /pubscope-start\.js$/ }, () => ({
        contents: startModuleText(options) + RUN_ON_IMPORT,
      }));
      afterEachLoad(build, NAME, (args, loaded) => rewrite(args, loaded, config, options));
    },
  };
}

/** esbuild has no mode, so any sign of production counts. */
function isDevelopment({ define, minify, minifyIdentifiers, minifyWhitespace }: BuildOptions): boolean {
  const defined = define?.['process.env.NODE_ENV'];
  if (defined !== undefined && !/^\Wdevelopment\W$/.test(defined)) return false;
  return !minify && !minifyIdentifiers && !minifyWhitespace && process.env.NODE_ENV !== 'production';
}

/** An alias would take the subpaths with it. */
function resolveToOff(build: PluginBuild): void {
  build.onResolve({ filter: /^pubscope$/ }, ({ importer, kind, resolveDir }) =>
    build.resolve('pubscope/off', { importer, kind, resolveDir }),
  );
}

/** An import that the configuration makes external, or points at another file such as `pubscope/off`, stays so. */
function resolveToJoiningEntry(build: PluginBuild): void {
  build.onResolve({ filter: /^pubscope$/ }, async ({ path, importer, kind, resolveDir, pluginData }) => {
    if (pluginData === NAME) return undefined;
    const usual = await build.resolve(path, { importer, kind, resolveDir, pluginData: NAME });
    return isTracerEntry(usual.path) ? build.resolve(JOINING_ENTRY, { kind, resolveDir }) : undefined;
  });
}

async function rewrite(
  args: OnLoadArgs,
  loaded: OnLoadResult | undefined,
  config: BuildOptions,
  options: PluginOptions,
): Promise<OnLoadResult | undefined> {
  const { path } = args;
  const loader = loaded ? (loaded.loader ?? 'js') : 'default';
  const language = loader === 'default' ? defaultLoader(args, config) : loader;
  if (!SCRIPT_LOADERS.includes(language) || isOwnFile(path)) return undefined;
  const contents = loaded?.contents ?? (await readFile(path));
  const code = typeof contents === 'string' ? contents : new TextDecoder().decode(contents);
  const warnings = [...(loaded?.warnings ?? [])];
  const rewritten = transform(path, code, options, (text) => warnings.push({ text, pluginName: NAME }));
  // With no contents, the file stays esbuild's to load.
  if (!rewritten) return { ...loaded, warnings };
  const text = config.sourcemap ? await withInlineMap(path, code, rewritten) : rewritten.code;
  return { ...loaded, loader, contents: text };
}

function defaultLoader(args: OnLoadArgs, { loader }: BuildOptions): string {
  const extension = extname(args.path);
  return args.with?.type ?? loader?.[extension] ?? extension.replace(/^\.[cm]?/, '');
}
