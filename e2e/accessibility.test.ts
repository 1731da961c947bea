import axe from 'axe-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { openPanel, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';

const VIEWS = ['Timeline', 'Graph', 'Subscribers', 'Problems'];

let server;
beforeAll(async () => void (server = await serveBuild('demo')));
afterAll(() => server?.close());

describe.each([
  ['light', false, { width: 400, height: 700 }],
  ['dark', true, { width: 1100, height: 280 }],
])('in the %s theme', (theme, dark, docked) => {
  let browser, panel;

  const violations = () =>
    panel.evaluate(`axe.run().then(({ violations }) =>
      violations.flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => id + ' ' + target + ' ' + failureSummary)))`);

  async function show(view) {
    await panel.getByRole('tab', { name: view }).click();
    await panel.locator('[role=tabpanel]:visible [aria-busy=true]').waitFor({ state: 'detached' });
  }

  beforeAll(async () => {
    browser = await openPanel(`${server.url}?paused`, { dark });
    ({ panel } = browser);
    await panel.evaluate(axe.source);
  });
  afterAll(() => browser?.close());

  test('the empty panel has no violation', async () => {
    await panel.getByText('nothing was published yet').waitFor();
    expect(await panel.getByRole('main').getAttribute('data-theme')).toBe(theme);
    expect(await violations()).toEqual([]);
  });

  test('no view has one, with traffic and a selection', async () => {
    for (const name of ['Add fund', 'subscriber-error', 'name-mismatch'])
      await browser.page.getByRole('button', { name }).click();
    await rowsOf(panel, 'OrderConfirmedEvent').waitFor();
    await detailsOf(panel, 'FundAddedEvent');
    for (const view of VIEWS) {
      await show(view);
      expect(await violations(), view).toEqual([]);
    }
  });

  test('nor do the settings, a bad filter and a menu', async () => {
    await panel.getByRole('button', { name: 'Settings' }).press('Enter');
    const filter = panel.getByRole('textbox', { name: 'Filter' });
    await filter.fill('is:late');
    expect(await violations()).toEqual([]);
    await filter.fill('');
    await filter.press('ArrowDown');
    await panel.getByRole('menu').waitFor();
    expect(await violations()).toEqual([]);
    await browser.devtools.window.keyboard.press('Escape');
    await panel.getByRole('button', { name: 'Settings' }).press('Enter');
  });

  test(`docked at ${docked.width} by ${docked.height}, every view has none and every control of the bars is in reach`, async () => {
    await browser.devtools.window.setViewportSize(docked);
    await expect.poll(() => panel.evaluate('innerWidth')).toBe(docked.width);
    for (const view of VIEWS) {
      await show(view);
      expect(await violations(), view).toEqual([]);
    }
    const cutOff = await panel
      .locator('.bars :is(button, input):visible')
      .evaluateAll((controls) =>
        controls
          .filter((each) => each.getBoundingClientRect().right > innerWidth)
          .map((each) => each.outerHTML),
      );
    expect(cutOff).toEqual([]);
  });
});
