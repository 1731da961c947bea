import type { Browser } from '../browser.ts';
import { isHalted } from './halted-document.ts';
import { hostAccess } from './host-access.ts';
import { copyPosition, scriptUrls } from './page-sources.ts';
import { acceptPorts, sendToTab } from './relayed-ports.ts';

/** `chrome-types` has only Chrome's. */
interface Panels {
  readonly onThemeChanged: { addListener(listener: (name: string) => void): void };
}

export const firefox: Browser = {
  acceptPorts,
  sendToTab,
  isHalted,
  onThemeChanged: (listener) =>
    (chrome.devtools.panels as unknown as Panels).onThemeChanged.addListener(listener),
  scripts: { scriptUrls },
  openSite: copyPosition,
  sites: hostAccess,
  settingsPage: 'about:addons',
};
