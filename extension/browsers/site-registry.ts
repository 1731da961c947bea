import type { SiteAccess } from './browser.ts';

/** For a page that has `chrome.scripting`. A script's id is its site. */
export const siteRegistry: Pick<SiteAccess, 'registered' | 'register' | 'unregister'> = {
  registered: async () => (await chrome.scripting.getRegisteredContentScripts()).map(({ id }) => id),
  register: (script) => chrome.scripting.registerContentScripts([script]),
  unregister: (site) => chrome.scripting.unregisterContentScripts({ ids: [site] }),
};
