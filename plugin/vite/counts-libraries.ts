import type { ResolvedConfig } from 'vite';
import type { PluginOptions } from '../options.ts';

/** Whether the app's code is marked, so that libraries' own traffic can be only counted. A bundle hides whose code is whose. */
export const countsLibraries = (config: ResolvedConfig, { configure }: PluginOptions): boolean =>
  config.command === 'serve' &&
  !config.environments?.client?.isBundled &&
  configure?.thin !== false &&
  configure?.stackDepth !== 0;
