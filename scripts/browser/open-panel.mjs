import { openDevTools } from './devtools-window.mjs';
import { launchBrowser } from './launch-browser.mjs';

/**
 * Launches a browser, loads `url`, runs `beforeDevTools(page)` and opens the Pubscope tab.
 * Takes the options of `launchBrowser` and `openDevTools`. Returns `{ context, page, devtools, panel, close }`.
 */
export async function openPanel(url, { beforeDevTools, size, timeout, ...launchOptions } = {}) {
  const browser = await launchBrowser(launchOptions);
  try {
    await browser.page.goto(url);
    await beforeDevTools?.(browser.page);
    const devtools = await openDevTools(browser.page, { size, timeout });
    return { ...browser, devtools, panel: devtools.panel };
  } catch (error) {
    await browser.close();
    throw error;
  }
}
