import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { openPanel, poll, serveBuild } from './harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from './harness/read-panel.mjs';

const PATIENT = { timeout: 50_000 };

let server, browser, page, panel;

const status = async () => (await textsOf(panel.getByRole('status')))[0];
const show = (name) => panel.getByRole('tab', { name }).click();

async function counts() {
  const [, kept, dropped] = /([\d,]+) publish\w* ([\d,]+) dropped/.exec(await status());
  return { kept: Number(kept.replaceAll(',', '')), dropped: Number(dropped.replaceAll(',', '')) };
}

async function accountsFor(total) {
  await expect.poll(() => counts().then(({ kept, dropped }) => kept + dropped), PATIENT).toBe(total);
  return counts();
}

beforeAll(async () => {
  server = await serveBuild('untrusted');
  browser = await openPanel(server.url);
  ({ page, panel } = browser);
});

beforeEach(async () => {
  await show('Timeline');
  await page.goto(server.url);
  await poll('the new page', async () =>
    (await status()).startsWith('0 publishes 0 dropped 1 context connected'),
  );
  await page.evaluate(`bus.emit('earlier')`);
  await rowsOf(panel, 'earlier').waitFor();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('each bad batch is refused by name, earlier records stay, and later ones arrive', async () => {
  const publish = (bus, payload) => `[[1, ${bus}, 'forged', 0, 0, ${payload}, 0, 0, 0, -1, 0]]`;
  const deep = `'['.repeat(1000) + ']'.repeat(1000)`;
  const cases = [
    [`{ not: 'text' }`, 'it is not text'],
    [`'{"protocol":'`, 'it is not valid JSON'],
    [`'null'`, 'it names no protocol version'],
    [`forge('x', { protocol: 99 })`, 'Update the Pubscope extension'],
    [`forge('x', { protocol: 0 })`, "Update the app's pubscope package"],
    [`forge('x', { now: NaN })`, 'its "now" is malformed'],
    [`forge('x', { total: 1, publishes: ${publish(7, 0)} })`, 'a bus that it does not define'],
    [
      `forge('x', { total: 1, buses: [[1, 'b', 0, 0]], publishes: ${publish(1, `JSON.parse(${deep})`)} })`,
      'nested too deeply',
    ],
    [`' '.repeat(70_000_000)`, 'longer than 16,000,000 characters'],
  ];
  for (const [batch, message] of cases) {
    await page.evaluate(`send(${batch})`);
    await panel.getByRole('alert').getByText(message).waitFor();
  }
  await page.evaluate(`bus.emit('later')`);
  await expect
    .poll(() => textsOf(rowsOf(panel)), PATIENT)
    .toEqual([expect.stringContaining('earlier'), expect.stringContaining('later')]);
  expect(await status()).toContain('2 publishes 0 dropped 9 batches refused 1 context');
});

test('markup in names, payloads, errors and URLs stays text in every view', async () => {
  const markup = '<img src=x id=planted>';
  await page.evaluate((text) => {
    const url = `javascript:"'>${text}`;
    const { send, forge } = window as never as Record<string, Function>;
    send(
      forge('markup', {
        context: { kind: 'frame', url: `http://127.0.0.1/${text}` },
        total: 1,
        frames: [[1, text, url, 1, 1, '', '']],
        stacks: [[1, 1]],
        buses: [[1, text, 0, 0]],
        subscriptions: [[1, 1, text, text, 1, 4, 0, 0, -1]],
        publishes: [[1, 1, text, 10, 1, { [text]: text, url }, 0, 0, 5, -1, 0]],
        deliveries: [[1, 0, 1, 1, 0, 5, 5, -1, [text, text, 1]]],
      }),
    );
  }, markup);
  const { section } = await detailsOf(panel, markup);
  expect(await section('Payload').innerText()).toContain(markup);
  for (const view of ['Timeline', 'Graph', 'Subscribers', 'Problems']) {
    await show(view);
    await expect
      .poll(() => panel.getByRole('tabpanel', { name: view }).textContent(), PATIENT)
      .toContain(markup);
    expect(await panel.locator('#planted, img, [href^="javascript:"]').count(), view).toBe(0);
  }
});

test('a long synchronous loop outruns the panel, and every publish is kept or counted', async () => {
  await page.evaluate(`{
    const payload = Array.from({ length: 10 }, () => 'lorem '.repeat(150));
    for (let count = 0; count < 7000; count++) bus.emit('flood', payload);
  }`);
  const { kept, dropped } = await accountsFor(7001);
  expect(dropped).toBeGreaterThan(0);
  expect(kept).toBeGreaterThan(1000);
});

test('a page that ignores flow control and invents names loses its oldest records, counted', async () => {
  await page.evaluate(`for (let seq = 1; seq <= 21; seq++) {
    const publishes = Array.from({ length: 10_000 }, (_, index) => {
      const id = (seq - 1) * 10_000 + index + 1;
      return [id, 1, 'name ' + id, id, 0, null, 0, 0, 0, -1, 0];
    });
    send(forge('inventor', { seq, total: seq * 10_000, buses: [[1, 'b', 0, 0]], publishes }));
  }`);
  expect(await accountsFor(210_001)).toEqual({ kept: 200_000, dropped: 10_001 });
});
