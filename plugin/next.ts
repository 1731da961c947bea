import { useLoader } from './bundlers/loader-options.ts';
import { addLoader, resolveToOff, type WebpackConfig } from './bundlers/webpack-rules.ts';
import { checkPluginOptions } from './check-options.ts';
import type { PluginOptions } from './options.ts';

interface NextConfig {
  readonly webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig) | null;
  readonly turbopack?: { readonly rules?: Record<string, unknown>; readonly resolveAlias?: object };
  readonly transpilePackages?: readonly string[];
  readonly serverExternalPackages?: readonly string[];
}

interface WebpackContext {
  readonly isServer: boolean;
}

type ConfigFunction = (phase: string, context: unknown) => NextConfig | Promise<NextConfig>;

/**
 * Traces the browser's side of a Next.js app, by default under `next dev`. It takes an object, a promise or a
 * function, and returns the same kind.
 *
 * @throws TypeError, naming the option, if one is unknown or bad.
 * @example
 * export default withPubscope({ reactStrictMode: true });
 */
export default function withPubscope<Config extends object>(
  nextConfig?: Config,
  options?: PluginOptions,
): Config;
export default function withPubscope(
  nextConfig: NextConfig | Promise<NextConfig> | ConfigFunction = {},
  options: PluginOptions = {},
): object {
  checkPluginOptions(options);
  const change = (config: NextConfig, isDevelopment: boolean): NextConfig =>
    (options.enabled ?? isDevelopment) ? traced(config, options) : untraced(config);
  if (typeof nextConfig === 'function') {
    return async (phase: string, context: unknown) =>
      change(await nextConfig(phase, context), phase === 'phase-development-server');
  }
  // The `next` command always sets it. A custom server in development need not.
  const isDevelopment = (process.env.NODE_ENV ?? 'development') === 'development';
  if (nextConfig instanceof Promise) return nextConfig.then((config) => change(config, isDevelopment));
  return change(nextConfig, isDevelopment);
}

const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

function traced(config: NextConfig, options: PluginOptions): NextConfig {
  const { [SCRIPTS]: ownRules = [], ...otherRules } = config.turbopack?.rules ?? {};
  const rules = [
    // Turbopack does not tell a worker's entry from any other file of the app.
    { condition: { all: ['browser', { not: 'foreign' }] }, loaders: [useLoader(options, true)] },
    { condition: { all: ['browser', 'foreign'] }, loaders: [useLoader(options, false)] },
  ];
  return {
    ...config,
    turbopack: { ...config.turbopack, rules: { ...otherRules, [SCRIPTS]: [ownRules, rules].flat() } },
    webpack: afterOwnWebpack(config, (webpackConfig, { isServer }) => {
      if (!isServer) addLoader(webpackConfig, options);
    }),
  };
}

function untraced(config: NextConfig): NextConfig {
  const { turbopack, transpilePackages = [], serverExternalPackages = [] } = config;
  return {
    ...config,
    turbopack: { ...turbopack, resolveAlias: { pubscope: 'pubscope/off', ...turbopack?.resolveAlias } },
    webpack: afterOwnWebpack(config, resolveToOff),
    // The Pages router's server would leave the package for Node to load, past any alias.
    transpilePackages: serverExternalPackages.includes('pubscope')
      ? transpilePackages
      : [...transpilePackages, 'pubscope'],
  };
}

function afterOwnWebpack(
  { webpack }: NextConfig,
  change: (config: WebpackConfig, context: WebpackContext) => void,
): NonNullable<NextConfig['webpack']> {
  return (given, context) => {
    const config = webpack ? webpack(given, context) : given;
    change(config, context);
    return config;
  };
}
