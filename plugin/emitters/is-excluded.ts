import { nameMatcher } from '../../instrumentation/options/name-matcher.ts';
import type { PluginOptions } from '../options.ts';

const matchers = new WeakMap<object, (name: string) => boolean>();

/** The app's own code, which has no package name, never is. */
export function isExcluded(packageName: string | undefined, { exclude }: PluginOptions): boolean {
  if (packageName === undefined || exclude === undefined) return false;
  if (!matchers.has(exclude)) matchers.set(exclude, nameMatcher(exclude));
  return matchers.get(exclude)!(packageName);
}
