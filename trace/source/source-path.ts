import { decode } from './readable-location.ts';

const BUNDLER_PREFIX =
  /^(?!https?:|file:)[a-z][a-z\d+.-]*:\/\/(?:@[^/]*\/)?[^/]*\/(?:\[project\]\/|\([^/]*\)\/)?/i;
const HOME = /^\/(?:[a-z]:\/)?(?:(?:home|Users)\/[^/]+|root)\//i;

export function parseUrl(url: string, base?: string): URL | undefined {
  const parsed = URL.canParse(url, base) ? new URL(url, base) : URL.canParse(url) ? new URL(url) : undefined;
  // A map may name `100%.ts` as it is, and Node opens no URL with a bare `%`.
  if (parsed?.protocol === 'file:') parsed.pathname = parsed.pathname.replace(/%(?![\da-f]{2})/gi, '%25');
  return parsed;
}

/** A frame's script as a URL. Node gives paths, in which `%`, `#` and `?` are plain characters. */
export function scriptUrlOf(location: string, pageUrl: string): URL | undefined {
  const isPath = /^(?:[/\\]|[a-z]:[/\\])/i.test(location) && pageUrl.startsWith('file:');
  if (!isPath) return parseUrl(location, pageUrl);
  const path = location.replaceAll('\\', '/').replace(/[%#?]/g, encodeURIComponent);
  return parseUrl(path.startsWith('/') ? path : `/${path}`, 'file:///');
}

/**
 * The path as a developer knows it, such as `src/cart.ts`.
 * @param written The entry in the map's `sources`, with `sourceRoot` before it.
 */
export function displayPath(written: string, url: URL | undefined, pageUrl: string): string {
  if (url?.protocol === 'file:') return fromDependency(localPath(decode(url.pathname), pageUrl));
  if (!url?.protocol.startsWith('http')) return fromDependency(tidy(written.replace(BUNDLER_PREFIX, '')));
  const path = decode(url.pathname);
  if (path.includes('/node_modules/')) return fromDependency(path);
  // A path that climbs out of the output folder says nothing of where the server mounts that folder.
  if (written.startsWith('../')) return tidy(written);
  return tidy(path.includes('/@fs/') ? path.replace(/^.*?\/@fs\//, '/') : path.slice(1), false);
}

/** From the nearest folder shared with the page or working directory, and never with a home directory. */
function localPath(path: string, pageUrl: string): string {
  const parts = path.split('/');
  const base = decode(parseUrl(pageUrl)?.pathname ?? '').split('/');
  let shared = 0;
  while (shared < Math.min(base.length, parts.length) - 1 && base[shared] === parts[shared]) shared++;
  const relative = parts.slice(shared).join('/');
  const fromHome = path.replace(HOME, '');
  return fromHome.length < relative.length ? fromHome : relative;
}

function fromDependency(path: string): string {
  const start = path.lastIndexOf('/node_modules/');
  return start < 0 ? path : path.slice(start + 1);
}

function tidy(path: string, isEncoded = true): string {
  const plain = isEncoded ? decode(path.split('?', 1)[0] ?? '') : path;
  const kept: string[] = [];
  for (const part of plain.split(/[/\\]/)) {
    if (part === '..') kept.pop();
    else if (part !== '' && part !== '.') kept.push(part);
  }
  // `./home/page/a.ts` is a folder of the project, not a home directory.
  const isAbsolute = /^(?:\.\.\/|[/\\]|[a-z]:)/i.test(plain);
  return isAbsolute ? `/${kept.join('/')}`.replace(HOME, '/').slice(1) : kept.join('/');
}
