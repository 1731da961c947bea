import { dirname, normalize, sep } from 'node:path';
import type { PluginOptions } from '../options.ts';
import { runtimeFile, setUpModule } from '../set-up-module.ts';

/** An empty file of the package's, whose text the plugins replace, since Turbopack has no virtual modules. */
export const START_MODULE = normalize(runtimeFile('start/pubscope-start.js'));

export const startModuleText = (options: PluginOptions): string =>
  setUpModule(options, (name) => `../${name}`);

const BUILT_FOLDER = dirname(dirname(START_MODULE)) + sep;

export const isOwnFile = (path: string): boolean => path.startsWith(BUILT_FOLDER);
