/** One registered script for each traced origin, with the origin as its id. The browser runs them unaided. */
import { savedOrigins, saveOrigins } from './saved-origins.ts';

const SITE_SCRIPT = 'pubscope-site.js';

/** A pattern with no port would match every port. */
function patternOf(origin: string): string {
  const { protocol, hostname, port } = new URL(origin);
  const defaultPort = protocol === 'https:' ? '443' : '80';
  return `${protocol}//${hostname}:${port || defaultPort}/*`;
}

const accessTo = (origin: string): chrome.permissions.Permissions => ({
  permissions: ['scripting'],
  origins: [patternOf(origin)],
});

const registeredOrigins = async (): Promise<string[]> =>
  (await chrome.scripting.getRegisteredContentScripts()).map(({ id }) => id);

/** Without access, which the user can also withdraw in the browser, a script stays registered and does not run. */
export async function isSiteTraced(origin: string): Promise<boolean> {
  if (!(await chrome.permissions.contains(accessTo(origin)))) return false;
  return (await registeredOrigins()).includes(origin);
}

async function register(origin: string): Promise<void> {
  if (await isSiteTraced(origin)) return;
  await chrome.scripting.registerContentScripts([
    {
      id: origin,
      matches: [patternOf(origin)],
      js: [SITE_SCRIPT],
      world: 'MAIN',
      runAt: 'document_start',
      allFrames: true,
      matchOriginAsFallback: true,
      persistAcrossSessions: true,
    },
  ]);
}

/** Resolves to false if the user refuses. Call it from a click. */
export async function addSite(origin: string): Promise<boolean> {
  if (!(await chrome.permissions.request(accessTo(origin)))) return false;
  await register(origin);
  saveOrigins([...new Set([...savedOrigins(), origin])]);
  return true;
}

/** Chrome keeps the permissions and drops the scripts when it updates or reloads the extension. */
export async function restoreSites(): Promise<void> {
  for (const origin of savedOrigins()) {
    if (await chrome.permissions.contains(accessTo(origin))) await register(origin);
  }
}

export async function removeSite(origin: string): Promise<void> {
  await chrome.scripting.unregisterContentScripts({ ids: [origin] });
  const others = await registeredOrigins();
  saveOrigins(others);
  const { hostname } = new URL(origin);
  // Chrome calls a pattern required, and keeps it, if one of the content script's covers it. One for both schemes
  // is covered by neither, but cannot name a port: so access goes back for a whole host at once.
  if (!others.some((other) => new URL(other).hostname === hostname)) {
    await chrome.permissions.remove({ origins: [`*://${hostname}/*`] });
  }
  if (others.length === 0) await chrome.permissions.remove({ permissions: ['scripting'] });
}
