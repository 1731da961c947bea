import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  downloadTrace,
  findInSource,
  fixturePath,
  openPanel,
  serveBuild,
  serveDev,
} from './harness/index.mjs';
import { detailsOf, measured, rowsOf, textsOf } from './harness/read-panel.mjs';

const PASSWORD = 'correct-horse-7731';
const position = (file, text, token) => ({
  file: `src/${file}`,
  ...findInSource(fixturePath('demo', 'src', file), text, token),
});
const PUBLISHER = position('add-fund-presenter.ts', '.publish(order)', 'publish');
const SUBSCRIBER = position('activity-presenter.ts', '.subscribe(this.onFundAdded', 'subscribe');

describe.each([
  ['under the dev server', serveDev],
  ['as a minified build', serveBuild],
])('the demo %s', (_, serve) => {
  let server, browser, page, panel;

  beforeAll(async () => {
    server = await serve('demo');
    browser = await openPanel(`${server.url}?paused`, {
      async beforeDevTools(tab) {
        await tab.getByLabel('Password').fill(PASSWORD);
        await tab.getByRole('button', { name: 'Sign in' }).click();
      },
    });
    ({ page, panel } = browser);
    await page.getByLabel('Fund', { exact: false }).last().selectOption('FundB');
    await page.getByRole('button', { name: 'Add fund' }).click();
    await rowsOf(panel, 'OrderConfirmedEvent').waitFor();
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  test('lists what happened before DevTools opened, then live traffic, with original names', async () => {
    await expect
      .poll(() => textsOf(rowsOf(panel)))
      .toEqual(
        [
          ['LoginRequestedEvent', 'LoginPresenter.signIn'],
          ['SignedInEvent', 'Accounts.authenticate'],
          ['FundAddedEvent', `AddFundPresenter.addFund add-fund-presenter.ts:${PUBLISHER.line}`],
          ['HoldingChangedEvent', 'Portfolio.onFundAdded'],
          ['TotalChangedEvent', 'Portfolio.revalue'],
          ['RiskAssessedEvent', 'RiskCheck.assess'],
          ['OrderConfirmedEvent', 'Broker.placeOrder'],
        ].map((cells) => expect.stringContaining(cells.join(' '))),
      );
    expect(await panel.getByRole('status').innerText()).toMatch(
      /7 publishes\s+0 dropped\s+1 context\s+connected/,
    );
  });

  test('paints the lanes', async () => {
    const colours = await panel.locator('.lanes canvas').evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new Uint32Array(data.buffer);
      const saturated = (pixel) => Math.abs((pixel & 255) - ((pixel >> 16) & 255)) > 80;
      return new Set(pixels.filter(saturated)).size;
    });
    expect(colours).toBeGreaterThan(1);
  });

  test('details show the payload, each subscriber and what the publish caused', async () => {
    const details = await detailsOf(panel, 'FundAddedEvent');
    expect(await details.section('Payload').innerText()).toMatch(
      /customerId: "Customer1"\s+tickerSymbol: "FundB"/,
    );
    const subscribers = await textsOf(details.section('Subscribers').getByRole('listitem'));
    expect(subscribers).toEqual([
      expect.stringContaining(`ActivityPresenter.onFundAdded ui activity-presenter.ts:${SUBSCRIBER.line}`),
      expect.stringMatching(/^ActivityPresenter.onFundAdded .* filtered/),
      expect.stringMatching(/^Portfolio.onFundAdded/),
      expect.stringMatching(/^RiskCheck.assess/),
      expect.stringMatching(/^Broker.placeOrder .* settled after/),
    ]);
    const shown = Number(/([\d.]+) ms/.exec(subscribers[3])[1]);
    expect(shown).toBeGreaterThanOrEqual(Math.floor(await measured(page, 'risk-check')));
    expect(await details.section('Cause').innerText()).toMatch(/RiskAssessedEvent\s+in RiskCheck.assess/);
  });

  test('details name the rule that hid the password', async () => {
    const details = await detailsOf(panel, 'LoginRequestedEvent');
    expect(await details.section('Payload').innerText()).toMatch(/password: .*redacted.*key/i);
    expect(await panel.content()).not.toContain(PASSWORD);
  });

  test('a click on a site opens that line in Sources', async () => {
    const { details } = await detailsOf(panel, 'FundAddedEvent');
    await details
      .getByRole('button', { name: `add-fund-presenter.ts:${PUBLISHER.line}` })
      .first()
      .click();
    await expect.poll(browser.devtools.sourcesPosition).toMatchObject({
      text: expect.stringMatching(/^\s+this.events.getEvent\(FundAddedEvent\).publish\(order\);$/),
      // The dev server gives the served module its source's URL, so DevTools can only be asked for the former.
      ...(serve === serveBuild && { line: PUBLISHER.line, column: PUBLISHER.column }),
    });
    await browser.devtools.showPanel();
  });

  test('the graph joins publishers, events and subscribers', async () => {
    await panel.getByRole('tab', { name: 'Graph' }).click();
    for (const name of [
      'AddFundPresenter.addFund to FundAddedEvent, 1 publish',
      'FundAddedEvent to ActivityPresenter.onFundAdded, 1 call',
      'FundAddedEvent to RiskCheck.assess, 1 call',
      'RiskCheck.assess to RiskAssessedEvent, 1 publish',
      'PriceTickedEvent to Portfolio.onPriceTicked, never called',
    ]) {
      await expect.poll(() => panel.getByRole('img', { name }).count(), { message: name }).toBe(1);
    }
    await panel.getByRole('tab', { name: 'Timeline' }).click();
  });

  test('the download has the right lines and latencies, and no secret', async () => {
    const { name, text, trace } = await downloadTrace(panel);
    expect(name).toMatch(/^pubscope.*\.json$/);
    expect(trace).toMatchObject({ format: 'pubscope-trace', version: 1, dropped: 0 });
    expect(text).not.toContain(PASSWORD);
    expect(text).not.toContain('demo-token');

    const publish = trace.publishes.find(({ event }) => event === 'FundAddedEvent');
    expect(publish.payload).toEqual({ customerId: 'Customer1', tickerSymbol: 'FundB' });
    expect(trace.sites[publish.site]).toEqual({
      name: 'AddFundPresenter.addFund',
      ...PUBLISHER,
      mapped: true,
    });
    const subscriptionOf = (delivery) => trace.subscriptions.find(({ id }) => id === delivery.subscription);
    const deliveryTo = (subscriber) =>
      publish.deliveries.find((each) => subscriptionOf(each).name === subscriber);
    const activity = subscriptionOf(deliveryTo('ActivityPresenter.onFundAdded'));
    expect(trace.sites[activity.site]).toMatchObject({ ...SUBSCRIBER, mapped: true });

    // The app times its own work, inside the delivery, which in turn lies inside the publish.
    const step = 2 * trace.contexts[0].timerResolution;
    const slow = deliveryTo('RiskCheck.assess');
    expect(slow.selfTime).toBeGreaterThanOrEqual((await measured(page, 'risk-check')) - step);
    expect(slow.selfTime).toBeLessThanOrEqual(slow.duration);
    const work = publish.deliveries.filter((each) => !subscriptionOf(each).schedule);
    expect(work.reduce((sum, { duration }) => sum + duration, 0)).toBeLessThanOrEqual(
      publish.duration + step,
    );
    expect(deliveryTo('ActivityPresenter.onFundAdded').wait).toBeGreaterThanOrEqual(slow.duration);
    expect(deliveryTo('Broker.placeOrder').settledAfter).toBeGreaterThanOrEqual(
      (await measured(page, 'place-order')) - step,
    );
    expect(trace.publishes.find(({ event }) => event === 'RiskAssessedEvent').cause).toBe(slow.id);
  });

  test('exportTrace() in the page gives the same trace as the download', async () => {
    expect(await page.evaluate('exportTrace()')).toEqual((await downloadTrace(panel)).trace);
  });
});
