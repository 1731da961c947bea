import { runtimeFile } from '../set-up-module.ts';

const RUNTIME_FOLDER = runtimeFile('/');

/** What Vite has made JavaScript of, though it holds none of the app's. */
const DATA = /\.(?:css|less|s[ac]ss|styl|pcss|json)(?:$|[?&])|[?&](?:raw|url|type=style)(?:$|&)/;

export const pathOf = (id: string): string => id.replace(/\?.*/s, '').replaceAll('\\', '/');

export const isRuntime = (id: string): boolean => pathOf(id).startsWith(RUNTIME_FOLDER);

/** Whether a module is code from a file, and neither Pubscope's nor pre-bundled in `cacheDir`, which is done with. */
export function isAppOrDependency(id: string, cacheDir: string | undefined): boolean {
  const isPreBundled = cacheDir !== undefined && pathOf(id).startsWith(`${cacheDir}/deps`);
  const isVirtual = id.startsWith('\0') && !id.includes('html-proxy');
  return !isVirtual && !isPreBundled && !isRuntime(id) && !DATA.test(id);
}

/** The dev server's own code in the browser. */
export const isViteClient = (id: string): boolean => /\/vite\/dist\/client\/[^/]+$/.test(pathOf(id));
