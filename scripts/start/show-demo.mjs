import { builtExtension } from '../browser/launch-browser.mjs';
import { openPanel } from '../browser/open-panel.mjs';
import { serveDev } from '../browser/serve-fixture.mjs';
import { findBrowser } from '../setup/find-browser.mjs';

const hasDisplay = () =>
  ['darwin', 'win32'].includes(process.platform) ||
  Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Playwright's launch errors run to a screenful; the browser's own complaint is the useful line. */
function briefly({ message }) {
  const complaint = /No usable sandbox|Missing X server or \$DISPLAY/.exec(message);
  return complaint?.[0] ?? message.split('\n')[0];
}

/** Returns a browser that shows the Pubscope tab, or the reason why there is none. */
async function openBrowser(url) {
  if (!hasDisplay()) return { reason: 'there is no display' };
  const { path, reason } = findBrowser();
  if (!path) return { reason };
  try {
    const browser = await openPanel(url, {
      executablePath: path,
      interactive: true,
      dock: 'bottom',
      size: null,
      args: ['--window-size=1440,1000', '--ozone-platform-hint=auto'],
    });
    return { browser };
  } catch (error) {
    return { reason: `${path} did not show the Pubscope tab (${briefly(error)})` };
  }
}

/** Serves the demo until Ctrl+C, or until the browser that was opened on it closes. */
export async function showDemo() {
  const stop = Promise.race(
    ['SIGINT', 'SIGTERM', 'SIGHUP'].map((signal) => new Promise((resolve) => process.on(signal, resolve))),
  );
  const server = await serveDev('demo', { watch: true });
  const { browser, reason } = await openBrowser(server.url);
  if (browser) {
    console.log(`\nThe demo is open at ${server.url} with the Pubscope tab in DevTools.`);
    console.log('Close the browser or press Ctrl+C to stop.');
    await Promise.race([stop, new Promise((resolve) => browser.context.once('close', resolve))]);
    await browser.close();
  } else {
    console.log(`
No browser was opened: ${reason}.

Open this in any browser for the demo with the same panel inside the page:

  ${server.url}?panel

For the DevTools tab, turn on Developer mode in chrome://extensions, choose "Load unpacked" and pick
${builtExtension}

Press Ctrl+C to stop.`);
    await stop;
  }
  await server.close();
}
