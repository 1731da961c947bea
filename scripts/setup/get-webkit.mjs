import { findOnPath } from './find-on-path.mjs';
import { canInstallFromDebian, installFromDebian } from './install-from-debian.mjs';

/** The programs that drive WebKit with no display, and the Debian package of each. */
const PACKAGES = { WebKitWebDriver: 'webkit2gtk-driver', 'xvfb-run': 'xvfb', xauth: 'xauth' };

const missingPrograms = () => Object.keys(PACKAGES).filter((program) => !findOnPath(program));

const packagesOf = (programs) => programs.map((program) => PACKAGES[program]);

export function installWebKitIfPossible() {
  const missing = missingPrograms();
  if (missing.length === 0 || !canInstallFromDebian()) return;
  console.log(`Installing WebKit's driver, because PATH has no ${missing.join(', ')}.`);
  installFromDebian(packagesOf(missing));
}

export function requireWebKit() {
  const missing = missingPrograms();
  if (missing.length === 0) return;
  throw new Error(
    `WebKit cannot be tested: PATH has no ${missing.join(', ')}. ` +
      `On Debian or Ubuntu, run \`sudo apt-get install ${packagesOf(missing).join(' ')}\`.`,
  );
}
