import type { PluginOptions } from './options.ts';
import type { SourceFile } from './source-file.ts';

/** Adds to a file, or leaves it. What it adds calls the runtime through `HOOKS`. */
export type Rewrite = (file: SourceFile, options: PluginOptions) => void;

/**
 * An expression for the runtime's `Hooks`, which is undefined in a realm that has none. It is a global and not an
 * import, since apps turn functions into text to run them elsewhere, and a dependency may not reach `pubscope`.
 */
export const HOOKS = 'globalThis.__pubscope';

/** What `markAppFunctions` puts in the text of each of the app's functions. */
export const APP_MARK = '/*app*/';
