import type { Site } from '../format.ts';
import type { GeneratedFrame } from './resolution.ts';

const VITE_STAMP = /[?&](?:t|update)=(\d+)/;
/** webpack sends a hot update as a script of its own, or evaluates each version of a module under one URL. */
const WEBPACK_MODULE = /\.hot-update\.m?js|^webpack(?:-internal)?:/;
const HASH_LENGTH = 12;

/** What tells the versions of a site's module apart. Undefined for a script that no hot update has loaded. */
export function hotVersionOf(site: Site & { readonly generated?: GeneratedFrame }): string | undefined {
  if (site.hotVersion !== undefined || site.library) return site.hotVersion;
  const { url, hash } = site.generated ?? { url: site.file, hash: site.scriptHash };
  if (WEBPACK_MODULE.test(url)) return hash?.slice(0, HASH_LENGTH) ?? /(\w+)\.hot-update/.exec(url)?.[1];
  return VITE_STAMP.exec(url)?.[1];
}
