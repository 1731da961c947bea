import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { PluginOptions } from './options.ts';
import { APP_MARK } from './rewrite.ts';
import { toSource } from './to-source.ts';

const packageFolder = dirname(createRequire(import.meta.url).resolve('pubscope/package.json'));

/** The path of a built file, such as `pubscope-off.js`, in the plugin's own copy of the package, with forward slashes. */
export const runtimeFile = (name: string): string => join(packageFolder, 'dist', name).replaceAll('\\', '/');

/** What `pubscope` resolves to in a traced bundle. It exports the API of the first copy that was set up in the page. */
export const JOINING_ENTRY = runtimeFile('pubscope-set-up.js');

/** The call that starts tracing, for code that has `setUp` in scope. `isMarked` says that the app's functions have `APP_MARK`. */
export function setUpCall({ configure = {} }: PluginOptions, isMarked = false): string {
  const isAppFunction = isMarked ? `, (text) => text.includes('${APP_MARK}')` : '';
  return `setUp(${toSource(configure, 'options.configure')}${isAppFunction});`;
}

/**
 * The text of the module that has to run before the app's code, in a page or a worker. `specifierOf` says how it
 * imports a built file. With `panel` it holds an `import()`, which a worker that is one script cannot.
 */
export function setUpModule(options: PluginOptions, specifierOf = runtimeFile, isMarked = false): string {
  const from = (name: string): string => JSON.stringify(specifierOf(name));
  const lines = [`import { setUp } from ${from('pubscope-set-up.js')};`, setUpCall(options, isMarked)];
  if (options.panel) lines.push(`import { dockPanel } from ${from('pubscope-dock.js')};`, 'dockPanel();');
  return `${lines.join('\n')}\n`;
}
