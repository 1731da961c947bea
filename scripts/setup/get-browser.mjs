import { findBrowser, requireBrowser } from './find-browser.mjs';
import { canInstallFromDebian, installFromDebian } from './install-from-debian.mjs';
import { runNode } from './run-command.mjs';

/** The path of a browser that loads unpacked extensions, installed first if there is none. */
export function getBrowser() {
  const { path, reason } = findBrowser();
  if (path) return path;
  // A wrong CHROME_PATH is a mistake to report; installing another browser would hide it.
  if (process.env.CHROME_PATH) return requireBrowser();

  console.log(`Installing a browser, because ${reason}.`);
  if (canInstallFromDebian()) installFromDebian(['chromium']);
  // Ubuntu's package is a stub for a snap, so a successful apt-get proves nothing.
  if (!findBrowser().path)
    runNode(['node_modules/playwright-core/cli.js', 'install', '--no-shell', 'chromium']);
  return requireBrowser();
}
