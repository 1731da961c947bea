import type { SiteAccess } from '../browser.ts';
import { callBackground } from './call-background.ts';

const ANY_PORT = ':*';

const hostOf = (site: string): string => site.slice(0, -ANY_PORT.length);
const patternOf = (site: string): string => `${hostOf(site)}/*`;
const has = (site: string): Promise<boolean> => callBackground('hasAccess', patternOf(site));

/**
 * Firefox's patterns cannot name a port, so a site is a host on all of them. Its DevTools cannot ask for a
 * permission, so the manifest has them all.
 */
export const hostAccess: SiteAccess = {
  siteOf: ({ protocol, hostname }) => `${protocol}//${hostname}${ANY_PORT}`,
  patternOf,
  describeSwitch: (site) => `switches on ${hostOf(site)} (every port: Firefox cannot single one out)`,
  has,
  async request(site) {
    if (await has(site)) return;
    throw new Error("Allow Pubscope on this site first, under its Permissions in Firefox's about:addons.");
  },
  async release() {},
  registered: () => callBackground('registered'),
  register: (script) => callBackground('register', script),
  unregister: (site) => callBackground('unregister', site),
};
