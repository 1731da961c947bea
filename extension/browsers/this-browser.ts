import type { Browser } from './browser.ts';
import { chromium } from './chromium/chromium.ts';
import { firefox } from './firefox/firefox.ts';

/** Both builds have the same pages, so that they are bundled once. */
export const thisBrowser: Browser = location.protocol === 'moz-extension:' ? firefox : chromium;
