import type { PluginOptions } from './options.ts';

export default function pubscope(_options: PluginOptions = {}): never {
  throw new Error('pubscope/webpack is not written yet.');
}
