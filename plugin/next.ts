import type { PluginOptions } from './options.ts';

export default function pubscope(_options: PluginOptions = {}): never {
  throw new Error('pubscope/next is not written yet.');
}
