import { useLoader } from '../bundlers/loader-options.ts';
import { LATER_COMPILER_NOTICE } from '../later-compiler-notice.ts';
import type { PluginOptions } from '../options.ts';
import { isNextBefore } from './installed-next.ts';
import type { NextConfig } from './next-config.ts';
import { compilerLoader, compilerMode } from './react-compiler.ts';
import { sayOnce } from './say-once.ts';

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** The settings that have Turbopack run Pubscope's loader after the app's own. */
export function turbopackSettings(
  config: NextConfig,
  options: PluginOptions,
  isDevelopment: boolean,
): NextConfig {
  const { turbopack } = config;
  const compiler = compilerLoader(config, isDevelopment);
  const laterCompilerMode = compiler ? undefined : compilerMode(config);
  if (laterCompilerMode && process.env.TURBOPACK) sayOnce(LATER_COMPILER_NOTICE);
  // Turbopack does not tell a worker's entry from any other file of the app.
  const forApp = useLoader(options, true, {
    isCompiledTwice: compiler !== undefined,
    ...(laterCompilerMode && { laterCompilerMode }),
  });
  const forPackages = useLoader(options, false);

  // Next.js 15 nests its conditions, and panics at a list of rules.
  if (isNextBefore('16')) {
    const rule = { browser: { foreign: { loaders: [forPackages] }, default: { loaders: [forApp] } } };
    const conditions = { ...turbopack?.conditions, '#pubscope': { path: SCRIPTS } };
    return { turbopack: { ...turbopack, conditions, rules: { ...turbopack?.rules, '#pubscope': rule } } };
  }
  const { [SCRIPTS]: ownRules = [], ...otherRules } = turbopack?.rules ?? {};
  const inApp = { all: ['browser', { not: 'foreign' }] };
  const rules = [
    // The last loader of a list runs first.
    { condition: inApp, loaders: compiler ? [forApp, compiler] : [forApp] },
    { condition: { all: ['browser', 'foreign'] }, loaders: [forPackages] },
  ];
  return {
    turbopack: { ...turbopack, rules: { ...otherRules, [SCRIPTS]: [ownRules, rules].flat() } },
    // It is the default, but unless it is given Next.js warns of a rule that runs Babel.
    ...(compiler !== undefined && {
      experimental: { ...config.experimental, turbopackUseBuiltinBabel: true },
    }),
  };
}
