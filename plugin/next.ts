import { addLoader, resolveToOff, type WebpackConfig } from './bundlers/webpack-rules.ts';
import { checkPluginOptions } from './check-options.ts';
import { isNextBefore, nextVersion } from './next/installed-next.ts';
import type { NextConfig, WebpackContext } from './next/next-config.ts';
import { sayOnce } from './next/say-once.ts';
import { turbopackSettings } from './next/turbopack-settings.ts';
import type { PluginOptions } from './options.ts';
import { tracedBuildNotice } from './traced-build-notice.ts';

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
    (options.enabled ?? isDevelopment) ? traced(config, options, isDevelopment) : untraced(config);
  if (typeof nextConfig === 'function') {
    return async (phase: string, context: unknown) =>
      change(await nextConfig(phase, context), phase === 'phase-development-server');
  }
  // The `next` command always sets it. A custom server in development need not.
  const isDevelopment = (process.env.NODE_ENV ?? 'development') === 'development';
  if (nextConfig instanceof Promise) return nextConfig.then((config) => change(config, isDevelopment));
  return change(nextConfig, isDevelopment);
}

const OLDEST_TRACED = '15.5';

function traced(config: NextConfig, options: PluginOptions, isDevelopment: boolean): NextConfig {
  if (isNextBefore(OLDEST_TRACED)) {
    sayOnce(
      `pubscope: the app is not traced, because that needs Next.js ${OLDEST_TRACED} or later, and this is ${nextVersion()}.`,
    );
    return config;
  }
  const sayTraced = tracedBuildNotice();
  return {
    ...config,
    ...turbopackSettings(config, options, isDevelopment),
    webpack: afterOwnWebpack(config, (webpackConfig, { isServer }) => {
      if (!isServer) addLoader(webpackConfig, options);
    }),
    compiler: {
      ...config.compiler,
      async runAfterProductionCompile(metadata) {
        sayTraced();
        await config.compiler?.runAfterProductionCompile?.(metadata);
      },
    },
  };
}

function untraced(config: NextConfig): NextConfig {
  const { turbopack, transpilePackages = [], serverExternalPackages = [] } = config;
  const resolveAlias = { pubscope: 'pubscope/off', ...turbopack?.resolveAlias };
  return {
    ...config,
    // Earlier versions have no such setting, and warn of it.
    ...(!isNextBefore('15.3') && { turbopack: { ...turbopack, resolveAlias } }),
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
