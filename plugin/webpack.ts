import { START_MODULE } from './bundlers/start-module.ts';
import { type EmittingCompiler, noticeInWebpack } from './bundlers/webpack-notice.ts';
import { addLoader, resolveToOff, type WebpackConfig } from './bundlers/webpack-rules.ts';
import { checkPluginOptions } from './check-options.ts';
import type { PluginOptions } from './options.ts';

/** It names no type of webpack's or Rspack's, so that neither has to be installed for the other. */
export interface WebpackPlugin {
  apply(compiler: object): void;
}

interface Compiler extends EmittingCompiler {
  readonly context: string;
  readonly options: WebpackConfig & {
    readonly mode?: string;
    devtool?: unknown;
    readonly externalsPresets: { readonly node?: boolean; readonly web?: boolean };
  };
  readonly hooks: EmittingCompiler['hooks'] & {
    readonly afterEnvironment: { tap(name: string, callback: () => void): void };
  };
  readonly webpack: {
    readonly EntryPlugin: new (context: string, entry: string, options: { name: undefined }) => WebpackPlugin;
  };
}

/**
 * Traces an app and its dependencies, by default where `mode` is `development`.
 *
 * @throws TypeError, naming the option, if one is unknown or bad.
 * @example
 * export default { plugins: [pubscope()] };
 */
export default function pubscope(options: PluginOptions = {}): WebpackPlugin {
  checkPluginOptions(options);
  return {
    apply(compiler: Compiler) {
      noticeInWebpack(compiler);
      const hasOwnDevtool = compiler.options.devtool !== undefined;
      // By then the defaults are filled in, and the rules not yet read.
      compiler.hooks.afterEnvironment.tap('pubscope', () =>
        changeConfig(compiler, options, { hasOwnDevtool }),
      );
    },
  };
}

function changeConfig(
  compiler: Compiler,
  options: PluginOptions,
  { hasOwnDevtool }: { hasOwnDevtool: boolean },
): void {
  const config = compiler.options;
  if (!(options.enabled ?? config.mode === 'development')) return resolveToOff(config);
  const { node, web } = config.externalsPresets;
  if (node && !web) return;
  // The default, `eval`, has no map, so sites would be lines of the generated code.
  if (!hasOwnDevtool) config.devtool = 'source-map';
  addLoader(config, options);
  // An entry with no name runs at the head of every other.
  new compiler.webpack.EntryPlugin(compiler.context, START_MODULE, { name: undefined }).apply(compiler);
}
