import { existsSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { requireBrowser } from '../setup/find-browser.mjs';
import { projectRoot } from '../setup/project-root.mjs';

export const builtExtension = join(projectRoot, 'dist', 'extension');

export const LOOPBACK_ONLY = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1';

// A click beyond the real window does not reach the panel's frame, whatever size the viewport is given.
const WINDOW_SIZE = '--window-size=1500,1050';

/** Chromium reads one such switch, the last, so this one has to name what Playwright relies on as well. */
const FEWER_FEATURES = `--disable-features=${[
  'AvoidUnnecessaryBeforeUnloadCheckSync,AvoidCorsURLLoaderRestartOnRedirect,DestroyProfileOnBrowserClose',
  'HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,PaintHolding,ThirdPartyStoragePartitioning',
  'AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch',
  // The address bar's pop-ups are pages, and loading them is about a tenth of the work of a start.
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI',
].join(',')}`;

function makeProfile(dock) {
  const profile = mkdtempSync(join(tmpdir(), 'pubscope-profile-'));
  const preferences = {
    devtools: {
      preferences: {
        currentDockState: JSON.stringify(dock),
        'inspector-view.split-view-state': JSON.stringify({ horizontal: { size: 520 } }),
      },
    },
  };
  mkdirSync(join(profile, 'Default'));
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify(preferences));
  return profile;
}

/**
 * Starts Chromium on a new profile with the built extension, or with none if `extension` is null.
 * `interactive` is for a person: a window, the network, ordinary downloads, and the sandbox unless root.
 * Returns `{ context, page, close }`, where `page` is the first tab.
 */
export async function launchBrowser({
  extension = builtExtension,
  dark = false,
  dock = 'undocked',
  interactive = false,
  args = [],
  executablePath = requireBrowser(),
} = {}) {
  if (extension && !existsSync(join(extension, 'manifest.json'))) {
    throw new Error(`There is no extension in ${extension}. Run \`npm run build\` first.`);
  }
  // Undocumented; without it Playwright never attaches to a devtools:// window.
  process.env.PW_CHROMIUM_ATTACH_TO_OTHER = '1';
  const profile = makeProfile(dock);
  let context;
  const close = async () => {
    await context?.close();
    await removeProfile(profile);
  };
  try {
    context = await chromium.launchPersistentContext(profile, {
      executablePath,
      headless: !interactive,
      chromiumSandbox: interactive && process.getuid?.() !== 0,
      // An interactive caller closes the browser itself, so that the profile is removed too.
      handleSIGINT: !interactive,
      viewport: null,
      colorScheme: null,
      ignoreDefaultArgs: ['--disable-extensions', '--disable-back-forward-cache'],
      args: [
        ...(extension ? [`--load-extension=${realpathSync(extension)}`] : []),
        ...(interactive ? [] : [LOOPBACK_ONLY, WINDOW_SIZE, FEWER_FEATURES]),
        ...(dark ? ['--force-dark-mode'] : []),
        ...args,
      ],
    });
    if (!interactive) context.setDefaultTimeout(20_000);
    else {
      // Playwright would put an exported trace in a temporary folder, under a random name.
      const session = await context.browser().newBrowserCDPSession();
      await session.send('Browser.setDownloadBehavior', { behavior: 'default' });
    }
    return { context, page: context.pages()[0] ?? (await context.newPage()), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Chromium's other processes may write for a moment after it ends. Unlike `rmSync`, `rm` lists the folder anew on a retry. */
export const removeProfile = (profile) => rm(profile, { recursive: true, force: true, maxRetries: 10 });
