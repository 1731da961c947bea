import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { Plugin, Rolldown, UserConfig } from 'vite';
import type { Guard } from '../guard.ts';
import { LATER_COMPILER_NOTICE } from '../later-compiler-notice.ts';
import type { PluginOptions } from '../options.ts';
import type { Rewrite } from '../rewrite.ts';
import { runtimeFile } from '../set-up-module.ts';
import { toSource } from '../to-source.ts';
import type { transform, Transformed } from '../transform.ts';
import { countsLibraries } from './counts-libraries.ts';
import { hasCompilerAfter } from './later-compiler.ts';
import { isAppOrDependency, isViteClient, pathOf } from './module-ids.ts';

type RewriteModule = (code: string, id: string) => Transformed | undefined;

/** Rewrites the browser's modules, after their compilers. `warned` holds what a warning has been about. */
export function rewriteModules(options: PluginOptions, warned: Set<string>): Plugin {
  let cacheDir: string | undefined;
  let transformFile: typeof transform;
  let rewrites: readonly Rewrite[] | undefined;
  let appGuards: readonly Guard[];
  let wantsMaps = true;
  let warn: (message: string) => void;

  const rewrite: RewriteModule = (code, id) => {
    if (!isAppOrDependency(id, cacheDir) || isViteClient(id)) return undefined;
    const path = pathOf(id);
    const guards = path.includes('/node_modules/') ? undefined : appGuards;
    return transformFile(path, code, options, (message) => warnOnce(path, message), rewrites, guards);
  };
  const warnOnce = (subject: string, message: string): void => {
    if (!warned.has(subject)) warn(message);
    warned.add(subject);
  };
  // Vite pre-bundles again when a plugin's name changes.
  const name = `pubscope:rewrite:${fingerprint(options)}`;

  return {
    name,
    enforce: 'post',
    config() {
      // Before Vite 7 this hook has no context.
      const hasRolldown = (this as typeof this | undefined)?.meta?.rolldownVersion !== undefined;
      return { optimizeDeps: hasRolldown ? inRolldown(rewrite) : inEsbuild(rewrite) };
    },
    async configResolved(config) {
      cacheDir = config.cacheDir;
      wantsMaps = config.command === 'serve' || Boolean(config.build.sourcemap);
      warn = (message) => config.logger.warn(message);
      // Only now, since a production build needs no parser.
      transformFile = (await import('../transform.ts')).transform;
      if (countsLibraries(config, options))
        rewrites = (await import('../rewrites/index.ts')).DEV_SERVER_REWRITES;
      const isCompiledLater = hasCompilerAfter(name, config);
      if (isCompiledLater) warnOnce('React Compiler', LATER_COMPILER_NOTICE);
      appGuards = (await import('../guards/index.ts')).guardsFor(isCompiledLater ? 'infer' : undefined);
    },
    transform(code, id, given) {
      const rewritten = given?.ssr ? undefined : rewrite(code, id);
      return rewritten && { code: rewritten.code, map: wantsMaps ? rewritten.map : null };
    },
  };
}

/** Of all that decides how a dependency is rewritten. */
function fingerprint({ exclude, configure }: PluginOptions): string {
  return createHash('sha256')
    .update(toSource({ exclude, configure }, 'options'))
    .update(readFileSync(runtimeFile('../package.json')))
    .digest('hex')
    .slice(0, 8);
}

function inRolldown(rewrite: RewriteModule): UserConfig['optimizeDeps'] & object {
  let isScan = false;
  const plugin: Rolldown.Plugin = {
    name: 'pubscope:dependencies',
    // The search for dependencies runs these plugins too, and throws its output away.
    buildStart({ plugins }) {
      isScan = plugins.some((each) => 'name' in each && each.name.startsWith('vite:dep-scan'));
    },
    transform: (code, id) => (isScan ? undefined : rewrite(code, id)),
  };
  return { rolldownOptions: { plugins: [plugin] } };
}

function inEsbuild(rewrite: RewriteModule): UserConfig['optimizeDeps'] & object {
  const plugin: import('esbuild').Plugin = {
    name: 'pubscope:dependencies',
    setup(build) {
      const isScan = build.initialOptions.write === false;
      if (isScan) return;
      build.onLoad({ filter: /\.[cm]?js$/, namespace: 'file' }, async ({ path }) => {
        const rewritten = rewrite(await readFile(path, 'utf8'), path);
        if (!rewritten) return undefined;
        const contents = `${rewritten.code}\n//# sourceMappingURL=${rewritten.map.toUrl()}`;
        return { contents, loader: 'default' };
      });
    },
  };
  return { esbuildOptions: { plugins: [plugin] } };
}
