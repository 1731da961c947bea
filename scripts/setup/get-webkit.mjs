import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { canInstallFromDebian, installFromDebian } from './install-from-debian.mjs';

/** The programs that drive WebKit with no display, and the Debian package of each. */
const PACKAGES = { WebKitWebDriver: 'webkit2gtk-driver', 'xvfb-run': 'xvfb', xauth: 'xauth' };

const isOnPath = (program) =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));

const missingPrograms = () => Object.keys(PACKAGES).filter((program) => !isOnPath(program));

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
