import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'chrome', 'google-chrome', 'google-chrome-stable'];
const MAC_APPS = ['Chromium', 'Google Chrome for Testing'].map(
  (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
);

/** Why the program at `path` cannot load an unpacked extension, or undefined when it should. */
function objectionTo(path) {
  if (!existsSync(path)) return `${path} does not exist`;
  // There, --version opens a window and prints nothing.
  if (process.platform === 'win32') return undefined;
  const { stdout, status } = spawnSync(path, ['--version'], { encoding: 'utf8', timeout: 30_000 });
  if (status !== 0) return `${path} does not run`;
  const branded = /^Google Chrome (\d+)/m.exec(stdout);
  if (branded && Number(branded[1]) >= 137) {
    return `${path} is Google Chrome ${branded[1]}, which ignores --load-extension`;
  }
  return undefined;
}

function installedBrowsers(env) {
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name + suffix)));
  return [...onPath, ...MAC_APPS, chromium.executablePath()].filter((path) => existsSync(path));
}

/**
 * Finds a browser that loads unpacked extensions: `CHROME_PATH` alone when it is set, else one on PATH,
 * else Playwright's download.
 * @returns {{ path: string, reason?: undefined } | { path?: undefined, reason: string }}
 */
export function findBrowser(env = process.env) {
  if (env.CHROME_PATH) {
    const objection = objectionTo(env.CHROME_PATH);
    return objection ? { reason: `CHROME_PATH is set, but ${objection}` } : { path: env.CHROME_PATH };
  }
  const objections = [];
  for (const path of installedBrowsers(env)) {
    const objection = objectionTo(path);
    if (!objection) return { path };
    objections.push(objection);
  }
  return { reason: ['neither Chromium nor Chrome for Testing is on PATH', ...objections].join('; ') };
}

export function requireBrowser(env = process.env) {
  const { path, reason } = findBrowser(env);
  if (path) return path;
  throw new Error(`No suitable browser: ${reason}. Set CHROME_PATH to Chromium or Chrome for Testing.`);
}
