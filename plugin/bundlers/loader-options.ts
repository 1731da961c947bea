import { normalize } from 'node:path';
import { runInThisContext } from 'node:vm';
import type { PluginOptions } from '../options.ts';
import { runtimeFile } from '../set-up-module.ts';
import { toSource } from '../to-source.ts';

export type LoaderOptions = {
  /** The plugin's options as source text, since Turbopack hands a loader nothing but JSON. */
  readonly source: string;
  /** Whether the file may be the first that its realm runs, and so has to import the set-up. */
  readonly mayRunFirst: boolean;
  /** React Compiler's `compilationMode`, where that compiler runs after the loader. */
  readonly laterCompilerMode?: string;
  /** Whether React Compiler runs both before and after the loader. */
  readonly isCompiledTwice?: boolean;
};

export const LOADER = normalize(runtimeFile('plugin/loader.js'));

export function useLoader(
  options: PluginOptions,
  mayRunFirst: boolean,
  compiler: Pick<LoaderOptions, 'laterCompilerMode' | 'isCompiledTwice'> = {},
): { loader: string; options: LoaderOptions } {
  return { loader: LOADER, options: { source: toSource(options, 'options'), mayRunFirst, ...compiler } };
}

const revived = new Map<string, PluginOptions>();

export function pluginOptionsOf({ source }: LoaderOptions): PluginOptions {
  const options: PluginOptions = revived.get(source) ?? runInThisContext(`(${source})`);
  revived.set(source, options);
  return options;
}
