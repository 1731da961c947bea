import { isTracerUrl } from '../source/library-url.ts';
import { isSubscribeMethod } from '../vocabulary.ts';
import { ownSite } from './own-site.ts';
import type { SiteRecord } from './records.ts';

/**
 * The line that chose the subscriber: the first that does not just pass on a function which it was given. That is
 * a library's line where the library subscribed for its own ends, whichever line of the app set it going.
 */
export function subscribingSite(sites: readonly SiteRecord[]): SiteRecord | null {
  // The subscriber's own definition, where a framework subscribed for it.
  if (sites[0]?.code !== undefined) return sites[0];
  const firstOwn = sites.findIndex((site) => !site.library);
  // What a library does inside its `on`, it does for the caller.
  const called = sites.findLast((site, at) => at < firstOwn && !isTracerUrl(site.file));
  const start = isSubscribeMethod(called?.name ?? '') ? firstOwn : 0;
  let chosen = sites[start];
  for (let at = callerOf(sites, start); at !== undefined; at = callerOf(sites, at)) {
    const caller = sites[at];
    // A framework that calls the app's helper knows less of the subscriber than the helper does.
    if (!caller || (caller.library && !chosen?.library)) break;
    chosen = caller;
  }
  return chosen && !isTracerUrl(chosen.file) ? chosen : ownSite(sites);
}

/** Where a site is in a helper, the index of the site that called the helper. */
function callerOf(sites: readonly SiteRecord[], index: number): number | undefined {
  const site = sites[index];
  if (!site) return undefined;
  if (site.helperAt === undefined) return isKnownHelper(site) ? index + 1 : undefined;
  // The helper may subscribe from a callback of its own, with a `forEach` in between.
  const helper = sites.findIndex(
    (other, at) => at >= index && other.file === site.file && other.functionAt === site.helperAt,
  );
  return helper === -1 ? undefined : helper + 1;
}

/** For a library whose text does not tell, or cannot be read, as Node's cannot. */
function isKnownHelper({ library, name, line, file }: SiteRecord): boolean {
  if (!library) return false;
  return line === 0 || isSubscribeMethod(name) || (file === 'node:net' && name.endsWith('.listen'));
}
