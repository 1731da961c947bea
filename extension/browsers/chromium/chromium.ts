import type { Browser } from '../browser.ts';
import { acceptPorts, sendToTab } from './direct-ports.ts';
import { isHalted } from './halted-document.ts';
import { loadedScript, openSite, scriptUrls } from './inspected-sources.ts';
import { optionalAccess } from './optional-access.ts';

export const chromium: Browser = {
  acceptPorts,
  sendToTab,
  isHalted,
  onThemeChanged: (listener) => chrome.devtools.panels.setThemeChangeHandler(listener),
  scripts: { loadedScript, scriptUrls },
  openSite,
  sites: optionalAccess,
  settingsPage: 'chrome://extensions',
};
