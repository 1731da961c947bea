import type { Browser } from '../browser.ts';
import { callBackground } from './call-background.ts';
import { hostAccess } from './host-access.ts';
import { copyPosition, scriptUrls } from './page-sources.ts';
import { acceptPorts } from './relayed-ports.ts';

/** `chrome-types` has only Chrome's. */
interface Panels {
  readonly onThemeChanged: { addListener(listener: (name: string) => void): void };
}

export const firefox: Browser = {
  acceptPorts,
  sendToTab: (request, target) =>
    callBackground('sendToTab', chrome.devtools.inspectedWindow.tabId, request, target),
  onThemeChanged: (listener) =>
    (chrome.devtools.panels as unknown as Panels).onThemeChanged.addListener(listener),
  scripts: { scriptUrls },
  openSite: copyPosition,
  sites: hostAccess,
  settingsPage: 'about:addons',
};
