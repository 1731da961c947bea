import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, openPanel, poll, serveBuild } from './harness/index.mjs';
import { rowsOf } from './harness/read-panel.mjs';

let server, browser, page, panel, session;

beforeAll(async () => {
  server = await serveBuild('interactions');
  browser = await openPanel(server.url);
  ({ page, panel } = browser);
  session = await page.context().newCDPSession(page);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

async function choose(item) {
  await rowsOf(panel, 'Saved').first().click({ button: 'right' });
  await panel.getByRole('menuitem', { name: item }).click();
  await panel.getByRole('alert').getByText('The next Saved will').waitFor();
}

test('a publish belongs to the click, key or submit that led to it, and nothing typed is recorded', async () => {
  await page.getByText('Save').click();
  await page.getByRole('textbox').pressSequentially('§¶');
  await page.getByRole('textbox').press('q');
  await page.getByText('Send').click();
  await page.evaluate(() => document.querySelector('#save').click());
  await expect.poll(() => page.evaluate('window.stored')).toBe(2);
  const { trace, text } = await poll('the last publish', async () => {
    const download = await downloadTrace(panel);
    return download.trace.publishes.filter(({ event }) => event === 'Stored').length === 2 && download;
  });

  const story = trace.publishes
    .filter(({ event }) => event !== 'Typed')
    .map(({ event, interaction }) => {
      const found = trace.interactions.find(({ id }) => id === interaction);
      return found ? `${event}: ${found.type} ${found.target}` : event;
    });
  expect(story).toEqual([
    'Pressed: click button#save',
    'Saved: click button#save',
    'Stored: click button#save',
    'Sent: submit form#note',
    'Saved',
    'Stored',
  ]);
  expect(trace.interactions.map(({ type, target }) => `${type} ${target}`)).toEqual(
    expect.arrayContaining(['click button#save', 'keydown input.text', 'submit form#note']),
  );
  expect(trace.interactions.filter(({ type }) => type === 'click')).toHaveLength(1);
  expect(text).not.toMatch(/§|¶|"q"|KeyQ/);
});

test('Log payload gives the console the next payload itself, once', async () => {
  const logged = [];
  page.on('console', (message) => message.text().includes('[pubscope]') && logged.push(message));
  await choose('Log payload');
  await page.evaluate('save(); window.first = lastOrder; save(); console.log("[pubscope] done")');
  await expect.poll(() => logged.at(-1)?.text()).toContain('done');
  expect(logged).toHaveLength(2);
  expect(
    await logged[0]
      .args()
      .at(-1)
      .evaluate((value) => value === window.first),
  ).toBe(true);
  await panel.getByRole('alert').getByText('The next Saved will').waitFor({ state: 'detached' });
});

test('Pause on this event stops in a minified build, before the subscribers, once', async () => {
  await session.send('Debugger.enable');
  const pauses = [];
  session.on('Debugger.paused', async ({ callFrames }) => {
    const expression = 'window.received';
    const { result } = await session.send('Debugger.evaluateOnCallFrame', {
      callFrameId: callFrames[0].callFrameId,
      expression,
    });
    pauses.push({
      received: result.value,
      isBelowApp: callFrames.some(({ functionName }) => /save$/.test(functionName)),
    });
    await poll('Sources to show the stop', async () =>
      (await browser.devtools.sourcesPosition())?.text.includes('debugger'),
    );
    await session.send('Debugger.resume');
  });
  await choose('Pause on this event');
  await page.evaluate('window.received = 0; save(); save()');
  expect(pauses).toEqual([{ received: 0, isBelowApp: true }]);
  await session.send('Debugger.disable');
  await browser.devtools.showPanel();
});

test("deliveries are on a Pubscope track of Chrome's own trace", async () => {
  const chromium = page.context().browser();
  await chromium.startTracing(page, { categories: ['devtools.timeline'] });
  await page.evaluate('save()');
  const { traceEvents } = JSON.parse(await chromium.stopTracing());
  const marks = traceEvents.map(({ args }) => args?.data).filter((data) => data?.track === 'Pubscope');
  const mark = marks.find(({ message }) => message === 'Saved → recount');
  expect(mark.end - mark.start).toBeGreaterThanOrEqual(1500);
});

test('a trap ends with the panel', async () => {
  const logged = [];
  page.on('console', (message) => logged.push(message.text()));
  await choose('Log payload');
  await page.evaluate(() => {
    document.addEventListener(
      'pubscope:command',
      ({ detail }) => (window.isStopped ||= JSON.parse(detail).type === 'stop'),
    );
  });
  await browser.devtools.close();
  await page.waitForFunction('window.isStopped');
  await page.evaluate('save(); console.log("done")');
  await expect.poll(() => logged).toEqual(['done']);
});
