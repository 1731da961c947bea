import { existsSync } from 'node:fs';
import { findOnPath } from './find-on-path.mjs';
import { canInstallFromDebian, installFromDebian } from './install-from-debian.mjs';

const ON_MACOS = '/Applications/Firefox.app/Contents/MacOS/firefox';

const findInstalled = () =>
  findOnPath('firefox-esr') ?? findOnPath('firefox') ?? (existsSync(ON_MACOS) ? ON_MACOS : undefined);

export function installFirefoxIfPossible() {
  if (process.env.FIREFOX_PATH || findInstalled() || !canInstallFromDebian()) return;
  console.log('Installing Firefox, because PATH has no firefox-esr or firefox.');
  installFromDebian(['firefox-esr']);
}

/** Returns the program's path. */
export function requireFirefox() {
  const named = process.env.FIREFOX_PATH;
  if (named && !existsSync(named)) throw new Error(`FIREFOX_PATH names ${named}, which does not exist.`);
  const found = named || findInstalled();
  if (found) return found;
  throw new Error(
    'Firefox cannot be tested: PATH has no firefox-esr or firefox. ' +
      'On Debian, run `sudo apt-get install firefox-esr`. Elsewhere, install it and name it in FIREFOX_PATH.',
  );
}
