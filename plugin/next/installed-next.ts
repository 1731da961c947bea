import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/** Loads a file of the Next.js that is running, which in a monorepo need not be the nearest to Pubscope. */
export function requireFromNext(path: string): unknown {
  for (const from of [process.argv[1] ?? 'package.json', 'package.json']) {
    try {
      return createRequire(resolve(from))(`next/${path}`);
    } catch {
      // A tool that starts Next.js may be installed apart from it. Then the project is asked.
    }
  }
  return undefined;
}

/** Such as `15.5.2`. Undefined where Next.js cannot be found. */
export const nextVersion = (): string | undefined =>
  (requireFromNext('package.json') as { version: string } | undefined)?.version;

/** `release` is such as `16` or `15.5`. A version that is not known counts as the latest. */
export function isNextBefore(release: string): boolean {
  const version = nextVersion();
  return version !== undefined && version.localeCompare(release, 'en', { numeric: true }) < 0;
}
