import type { SiteAccess } from '../browser.ts';
import { siteRegistry } from '../site-registry.ts';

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

/** A site is an origin, and access to it is asked for and given back. */
export const optionalAccess: SiteAccess = {
  ...siteRegistry,
  siteOf: ({ origin }) => origin,
  patternOf,
  describeSwitch: (origin) => `asks for access to ${origin}`,
  has: (origin) => chrome.permissions.contains(accessTo(origin)),

  async request(origin) {
    const isGranted = await chrome.permissions.request(accessTo(origin));
    if (!isGranted) throw new Error('The permission was refused, and nothing was changed.');
  },

  async release(origin, others) {
    const { hostname } = new URL(origin);
    // Chrome calls a pattern required, and keeps it, if one of the content script's covers it. One for both schemes
    // is covered by neither, but cannot name a port: so access goes back for a whole host at once.
    if (!others.some((other) => new URL(other).hostname === hostname)) {
      await chrome.permissions.remove({ origins: [`*://${hostname}/*`] });
    }
    if (others.length === 0) await chrome.permissions.remove({ permissions: ['scripting'] });
  },
};
