/** Names and paths without what differs between two machines, builds or recordings. */
import { decode, withoutQuery } from '../source/readable-location.ts';
import type { SiteRecord, TraceSource } from '../store/records.ts';

const UUID = /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi;
const LOCAL_PORT = /\b(localhost|127\.0\.0\.1):\d+/g;
const ORIGIN = /^[a-z][a-z\d+.-]{0,30}:\/\/[^/]*\//i;
const EXTENSION = /\.[cm]?[jt]sx?$/;
/** A bundler's hash: hexadecimal, or eight characters that are not just a word. */
const HASH = /(?:^|[.-])[\da-f]{8,64}(?=\.|$)|[.-](?![a-z-]{8}$)[\w-]{8}$/;

export const stableName = (name: string): string => name.replace(UUID, '<id>').replace(LOCAL_PORT, '$1');

/** Namesakes are numbered as they come, and a minified function carries its letter: `on saved (2)`, `on saved (e)`. */
export const unnumbered = (name: string): string => name.replace(/ \((?:\d+|[\w$]{1,3})\)$/, '');

/**
 * An older trace has paths percent-encoded, and a newer one may have a name that only looks so, as `a%20b.js` does.
 * Taking off every layer of encoding makes the two agree.
 */
export function unescaped(text: string): string {
  return decode(text.replace(/%(?:25)+/g, '%'));
}

export const pathOf = (file: string): string =>
  withoutQuery(file).replaceAll('\\', '/').replace(ORIGIN, '').replace(/^\//, '');

const stemOf = (path: string): string =>
  stableName(path.slice(path.lastIndexOf('/') + 1).replace(EXTENSION, '')).replace(HASH, '');

function pathsIn({ publishes, subscriptions }: TraceSource): Set<string> {
  const files = new Set<string>();
  for (const { stack } of [...publishes, ...subscriptions]) if (stack.site) files.add(stack.site.file);
  return new Set([...files].map((file) => unescaped(pathOf(file))));
}

export type FileKey = (site: SiteRecord | null) => string | undefined;

/** A file that both traces have goes by its path. Any other goes by its bare name, as its folder or hash may differ. */
export function fileKeyFor(a: TraceSource, b: TraceSource): FileKey {
  const [inA, inB] = [pathsIn(a), pathsIn(b)];
  return (site) => {
    if (!site) return undefined;
    const path = unescaped(pathOf(site.file));
    return inA.has(path) && inB.has(path) ? `/${path}` : stemOf(path);
  };
}
