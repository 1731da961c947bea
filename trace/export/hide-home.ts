import type { Trace } from '../format.ts';

/**
 * A home directory on Linux, macOS or Windows, at the start of a path: bare, in a `file:` URL, after a bundler's
 * prefix or under WSL.
 */
const HOME = new RegExp(
  String.raw`(?<=^|[\s"'(=,;]|file:\/\/|\/@fs|\.\.|:\/\/\/?)` +
    String.raw`(?:(?:\/?[a-zA-Z](?::|%3A)|\/mnt\/[a-z])[\\/]+(?:[uU]sers|Documents and Settings)[\\/]+[^\\/"'\n]{1,64}|\/(?:(?:var\/)?home|Users)\/[^/\s"']+|\/root)(?=[\\/])`,
  'g',
);

/** On a web page `/home/feed/1` is a route, so there it counts only if it ends as a file's name does. */
const isRoute = (path: string): boolean => /^\/(home|root)\//.test(path) && !/^[^\s"']*\.\w/.test(path);

export const withoutHome = (text: string, onWeb = false): string =>
  /home|Users|root|Documents/i.test(text)
    ? text.replace(HOME, (home, at: number) => (onWeb && isRoute(text.slice(at, at + 500)) ? home : '~'))
    : text;

/** `file://~/app` would name a host. */
const inUrl = (url: string): string =>
  withoutHome(url)
    .replace(/^file:\/\/~/, 'file:///~')
    .replace('/@fs~', '/@fs/~');

/** Takes home directories, and so user names, out of a trace's paths, in place. Payloads are done as they are parsed. */
export function hideHome({ contexts, sites, publishes }: Trace): void {
  for (const context of contexts) context.url = inUrl(context.url);
  for (const site of sites) {
    site.file = inUrl(site.file);
    if (site.reason) site.reason = withoutHome(site.reason);
    if (site.excerpt)
      site.excerpt = { ...site.excerpt, lines: site.excerpt.lines.map((line) => withoutHome(line, true)) };
  }
  for (const { deliveries } of publishes) {
    for (const { error } of deliveries) if (error) error.message = withoutHome(error.message);
  }
}

/** A payload's JSON as a value, with no home directory in its strings. */
export function parseWithoutHome(json: string, onWeb: boolean): unknown {
  if (!/[\\/](?:home|Users|root|Documents)/i.test(json)) return JSON.parse(json);
  return JSON.parse(json, (_, value: unknown) => {
    if (typeof value === 'string') return withoutHome(value, onWeb);
    const isFields = typeof value === 'object' && value && !Array.isArray(value);
    return isFields
      ? Object.fromEntries(Object.entries(value).map(([key, each]) => [withoutHome(key, onWeb), each]))
      : value;
  });
}
