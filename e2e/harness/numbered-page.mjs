// Drives fixtures/lifetime, whose publishes are numbered so that a loss or a double shows.
import { downloadTrace } from './download-trace.mjs';
import { poll } from '../../scripts/browser/poll.mjs';
import { textsOf } from './read-panel.mjs';
import { serveBuild } from '../../scripts/browser/serve-fixture.mjs';

const STRICT_POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; " +
  "require-trusted-types-for 'script'; trusted-types 'none'";

/**
 * `at(name)` is the page, which publishes twice as it loads, and `elsewhere(name)` the same on another site.
 * `/plain` has no library, `/framed` has it only in a frame, and the query `strict` adds a strict policy.
 */
export async function serveNumbered() {
  const pages = { '/plain': '<p>No library</p>', '/framed': '<iframe src="/?name=f"></iframe>' };
  const server = await serveBuild('lifetime', {
    intercept({ url }, response) {
      if (url.includes('&strict')) response.setHeader('content-security-policy', STRICT_POLICY);
      if (pages[url]) response.writeHead(200, { 'content-type': 'text/html' }).end(pages[url]);
      return url in pages;
    },
  });
  const at = (name, query = '') => `${server.url}?name=${name}${query}`;
  return { ...server, at, elsewhere: (name) => at(name).replace('127.0.0.1', 'localhost') };
}

/** The payloads of a page's publishes `from` to `to`. */
export const numbered = (name, to, from = 1) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${name}${from + index}`);

export const statusOf = async (panel) => (await textsOf(panel.getByRole('status')))[0];

/** Waits for the status bar to match, and returns the exported trace with its `payloads`. */
export async function traceAt(panel, pattern) {
  await poll(
    `the status ${pattern}`,
    async () => {
      const status = await statusOf(panel);
      if (pattern.test(status)) return true;
      throw new Error(`it reads "${status}"`);
    },
    15_000,
  );
  const { trace } = await downloadTrace(panel);
  return { ...trace, payloads: trace.publishes.map(({ payload }) => payload) };
}

/** Playwright loses track of a page that comes back from the back/forward cache, so this goes around it. */
export async function driveTab(page) {
  const session = await page.context().newCDPSession(page);
  async function run(expression) {
    const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
      expression,
      returnByValue: true,
      awaitPromise: true,
      userGesture: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    return result.value;
  }
  async function leave(expression) {
    await run(`window.leaving = true;
      addEventListener('pageshow', () => (window.leaving = false));
      void setTimeout(() => ${expression})`);
    await poll('the next page', () => run(`!window.leaving && document.readyState === 'complete'`));
  }
  return {
    session,
    run,
    go: (url) => leave(`location.assign(${JSON.stringify(url)})`),
    replace: (url) => leave(`location.replace(${JSON.stringify(url)})`),
    reload: () => leave('location.reload()'),
    back: () => leave('history.back()'),
  };
}
