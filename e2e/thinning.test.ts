import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, openDevTools, openPanel, poll, serveBuild } from './harness/index.mjs';
import { textsOf } from './harness/read-panel.mjs';

let server, browser, page, panel;

const button = (name, of = panel) => of.getByRole('button', { name, exact: true });
const status = async (of = panel) => (await textsOf(of.locator('.status-bar')))[0];
const expectStatus = (pattern, of = panel) =>
  expect.poll(() => status(of), { timeout: 20_000 }).toMatch(pattern);
const burst = (realm, count) => realm.evaluate(`for (let n = 0; n < ${count}; n++) say('hot', { n })`);

/** Publishes until tracing has taken enough of the page's time, however fast the machine is. */
const provokeOffer = (of) =>
  poll(
    'the offer to thin',
    async () => {
      await burst(page, 3000);
      return button('Thin hot events', of).isVisible();
    },
    30_000,
  );

beforeAll(async () => {
  server = await serveBuild('contexts');
  browser = await openPanel(server.url);
  ({ page, panel } = browser);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('costly tracing offers to thin, and still does once its share has fallen back', async () => {
  await page.evaluate(`say('rare')`);
  await expectStatus(/tracing [<\d.]+%$/);
  await provokeOffer(panel);
  await expectStatus(/tracing 0%, was [\d.]+% Thin hot events$/);
  await button('Thin hot events').click();
  await button('Stop thinning').waitFor();
});

test('the choice outlasts DevTools, and reaches a reloaded page, a frame and a worker', async () => {
  await browser.devtools.close();
  ({ panel } = await openDevTools(page));
  await page.reload();
  await page.evaluate(`addFrame({ name: 'child', src: '/' })`);
  await page.evaluate(`window.worker = startWorker()`);
  const frame = page.frame('child');
  for (const realm of [page, frame]) await realm.evaluate(`say('rare')`);
  await page.evaluate(`worker.ask('say', 'rare')`);
  await expectStatus(/^3 publishes 0 dropped 3 contexts/);

  for (const realm of [page, frame]) await burst(realm, 2000);
  await page.evaluate(`Promise.all(Array.from({ length: 2000 }, (_, n) => worker.ask('say', 'hot', n)))`);
  await expectStatus(/^6,003 publishes [\d,]+ thinned 0 dropped/);
  const { trace } = await downloadTrace(panel);
  expect(trace.publishes.length + trace.thinned).toBe(6003);
  expect(new Set(trace.thinnedRuns.map(({ context }) => context)).size).toBe(3);
});

test('lanes count thinned publishes, and a filter that cannot test them says so', async () => {
  expect(await textsOf(panel.locator('.lane-count'))).toEqual(['3', '6,000']);
  await panel.getByText(/Counted and not listed: [\d,]+ thinned publishes/).waitFor();
  const filter = panel.getByRole('textbox', { name: 'Filter', exact: true });
  await filter.fill('event:hot');
  await expectStatus(/^6,000 \/ 6,003 publishes/);
  await filter.fill('payload:1');
  await panel.getByText(/Left out: [\d,]+ thinned publishes that this filter cannot test/).waitFor();
  await expectStatus(/publishes 0 \/ [\d,]+ thinned/);
  await filter.fill('');
});

test('Settings turns it off again', async () => {
  await button('Settings').click();
  await panel.getByLabel('Thin hot events').uncheck();
  await poll('a burst that is kept whole', async () => {
    await button('Clear').click();
    await burst(page, 2000);
    await expectStatus(/^2,000 publishes/);
    return !(await status()).includes('thinned');
  });
});

test('mountPanel makes the same offer, and its status bar undoes it', async () => {
  await page.reload();
  await page.evaluate('mountPanel()');
  await provokeOffer(page);
  await button('Thin hot events', page).click();
  await burst(page, 3000);
  await expectStatus(/thinned.*Stop thinning$/, page);
  await button('Stop thinning', page).click();
  await button('Clear', page).click();
  await burst(page, 2000);
  await expectStatus(/^2,000 publishes 0 dropped/, page);
});
