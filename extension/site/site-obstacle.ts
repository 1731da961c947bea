const WEB_STORE = /^https:\/\/(?:chromewebstore\.google\.com\/|chrome\.google\.com\/webstore)/;

export const CLOSED_PAGE = 'This page cannot be traced: the browser keeps extensions out of it.';

/** Why the site at this address cannot be traced, if it cannot. */
export function obstacleAt({ href, protocol }: URL): string | undefined {
  if (WEB_STORE.test(href)) return CLOSED_PAGE;
  if (protocol === 'http:' || protocol === 'https:') return undefined;
  if (protocol === 'chrome-error:') return 'The page did not load, so there is no site to trace.';
  return `Only http and https sites can be traced as a whole, and this page's address starts with ${protocol}`;
}
