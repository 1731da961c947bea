import type { PluginOptions } from './options.ts';

export default function pubscope(_options: PluginOptions = {}): never {
  throw new Error('pubscope/esbuild is not written yet.');
}
