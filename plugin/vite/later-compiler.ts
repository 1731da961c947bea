import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Plugin, ResolvedConfig } from 'vite';

/**
 * Whether React Compiler may see what the named plugin returns. A plugin does not show its options, so any that runs
 * Babel later counts, if the compiler is installed.
 */
export function hasCompilerAfter(ownName: string, { plugins, root }: ResolvedConfig): boolean {
  const ownIndex = plugins.findIndex(({ name }) => name === ownName);
  const runsLater = ({ transform }: Plugin, index: number): boolean => {
    const order = typeof transform === 'object' ? transform.order : undefined;
    return transform !== undefined && (order ? order === 'post' : index > ownIndex);
  };
  return plugins
    .filter(runsLater)
    .some(({ name }) => /react.?compiler/i.test(name) || (/babel/i.test(name) && isInstalled(root)));
}

function isInstalled(root: string): boolean {
  try {
    createRequire(join(root, 'package.json')).resolve('babel-plugin-react-compiler');
    return true;
  } catch {
    return false;
  }
}
