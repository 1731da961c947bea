/** One registered script for each traced site, with the site as its id. The browser runs them unaided. */
import { thisBrowser } from '../browsers/this-browser.ts';
import { savedOrigins, saveOrigins } from './saved-origins.ts';

const SITE_SCRIPT = 'pubscope-site.js';

const { sites } = thisBrowser;

/** Without access, which the user can also withdraw in the browser, a script stays registered and does not run. */
export async function isSiteTraced(site: string): Promise<boolean> {
  if (!(await sites.has(site))) return false;
  return (await sites.registered()).includes(site);
}

async function register(site: string): Promise<void> {
  if (await isSiteTraced(site)) return;
  await sites.register({
    id: site,
    matches: [sites.patternOf(site)],
    js: [SITE_SCRIPT],
    world: 'MAIN',
    runAt: 'document_start',
    allFrames: true,
    matchOriginAsFallback: true,
    persistAcrossSessions: true,
  });
}

/** Call it from a click. Rejects if there is no access. */
export async function addSite(site: string): Promise<void> {
  await sites.request(site);
  await register(site);
  saveOrigins([...new Set([...savedOrigins(), site])]);
}

/** A browser keeps the permissions and drops the scripts when it updates or reloads the extension. */
export async function restoreSites(): Promise<void> {
  for (const site of savedOrigins()) {
    if (await sites.has(site)) await register(site);
  }
}

export async function removeSite(site: string): Promise<void> {
  await sites.unregister(site);
  const others = await sites.registered();
  saveOrigins(others);
  await sites.release(site, others);
}
