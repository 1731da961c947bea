import { downloadTrace, launchBrowser, openPanel, poll } from '../../e2e/harness/index.mjs';
import { PLAYS } from './play-in-browser.mjs';
import { accountedFor } from './read-trace.mjs';

async function play(app, page, url) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.goto(url);
  return { shown: await PLAYS[app](page), errors };
}

/** Plays an app with no tracing and no extension. Returns `{ shown, errors }`. */
export async function playUntraced(app, url) {
  const { page, close } = await launchBrowser({ extension: null });
  try {
    return await play(app, page, `${url}?untraced`);
  } finally {
    await close();
  }
}

/** The number of publishes that the page has made, by the count that each of its batches carries. */
const publishedIn = (page) =>
  page.evaluate(async () => {
    const totals = new Map();
    for (const endpoint of globalThis[Symbol.for('pubscope.hub')].endpoints) {
      await endpoint({ reader: 'test', type: 'read' }, (batch) => {
        const { source, total } = JSON.parse(batch);
        totals.set(source, Math.max(total, totals.get(source) ?? 0));
      });
    }
    return [...totals.values()].reduce((sum, total) => sum + total, 0);
  });

/**
 * Plays an app with the real panel open, then exports. `options` are `openPanel`'s. Returns what that does, for the
 * caller to close, with `{ shown, errors, trace, published }`.
 */
export async function recordInBrowser(app, url, options) {
  const browser = await openPanel('about:blank', options);
  try {
    const played = await play(app, browser.page, url);
    // A game publishes for as long as its loop runs.
    await browser.page.evaluate(() => window.game?.loop.sleep());
    const published = await publishedIn(browser.page);
    const trace = await poll(`the panel to account for ${published} publishes`, async () => {
      const exported = (await downloadTrace(browser.panel)).trace;
      if (accountedFor(exported) < published) throw new Error(`it has ${accountedFor(exported)}`);
      return exported;
    });
    return { ...browser, ...played, trace, published };
  } catch (error) {
    await browser.close();
    throw error;
  }
}
