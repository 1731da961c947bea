import type { ConfigEnv, Plugin, UserConfig } from 'vite';
import { checkPluginOptions } from './check-options.ts';
import type { PluginOptions } from './options.ts';
import { JOINING_ENTRY, runtimeFile } from './set-up-module.ts';
import { noticeInVite } from './vite/notice.ts';
import { resolveEntry } from './vite/resolve-entry.ts';
import { rewriteModules } from './vite/rewrite-modules.ts';
import { runSetUp } from './vite/run-set-up.ts';

/**
 * Traces the app in development, and keeps Pubscope out of a production build.
 *
 * @throws TypeError, naming the option, if one is unknown or bad.
 * @example
 * export default defineConfig({ plugins: [pubscope()] });
 */
export default function pubscope(options: PluginOptions = {}): Plugin[] {
  checkPluginOptions(options);
  const warned = new Set<string>();
  const whenOn = (own: PluginOptions): Plugin[] => [
    resolveEntry(JOINING_ENTRY, runtimeFile('pubscope.js')),
    rewriteModules(own, warned),
    runSetUp(own),
  ];
  const whenOff = (): Plugin[] => [resolveEntry(runtimeFile('pubscope-off.js'))];

  const on = [...whenOn(options), inWorkers(() => whenOn({ ...options, panel: false })), noticeInVite()];
  const off = [...whenOff(), inWorkers(whenOff), bundleOnServer, noticeInVite()];
  const only = (state: State, plugins: Plugin[]): Plugin[] =>
    plugins.map((plugin) => ({ ...plugin, apply: (config, env) => stateOf(options, config, env) === state }));
  return [...only('on', on), ...only('off', off)];
}

/** `aside` leaves the app as it is written, with the real `pubscope`, which tests import to assert on a trace. */
type State = 'on' | 'off' | 'aside';

function stateOf({ enabled }: PluginOptions, config: UserConfig, { command, mode }: ConfigEnv): State {
  if (enabled === false) return 'off';
  // Vitest says so in the environment, which the programs that a test starts inherit.
  const isVitest = command === 'serve' && 'VITEST' in process.env && (mode === 'test' || 'test' in config);
  if (isVitest) return 'aside';
  const isDevelopment = command === 'serve' ? mode !== 'production' : mode === 'development';
  return enabled || isDevelopment ? 'on' : 'off';
}

/** A build bundles each worker apart, with plugins of its own. */
const inWorkers = (plugins: () => Plugin[]): Plugin => ({
  name: 'pubscope:workers',
  config: () => ({ worker: { plugins } }),
});

/** Left external, `pubscope` would be resolved by Node, to the real one. */
const bundleOnServer: Plugin = {
  name: 'pubscope:server',
  config: () => ({ ssr: { noExternal: ['pubscope'] } }),
};
