import type { Browser } from '../browser.ts';
import { acceptPorts } from './direct-ports.ts';
import { loadedScript, openSite, scriptUrls } from './inspected-sources.ts';
import { optionalAccess } from './optional-access.ts';

export const chromium: Browser = {
  acceptPorts,
  sendToTab: (request, target) =>
    chrome.tabs.sendMessage(chrome.devtools.inspectedWindow.tabId, request, target),
  onThemeChanged: (listener) => chrome.devtools.panels.setThemeChangeHandler(listener),
  scripts: { loadedScript, scriptUrls },
  openSite,
  sites: optionalAccess,
  settingsPage: 'chrome://extensions',
};
