import { afterAll, beforeAll, expect, test } from 'vitest';
import { downloadTrace, openPanel, serveBuild } from '../e2e/harness/index.mjs';
import { detailsOf, rowsOf, textsOf } from '../e2e/harness/read-panel.mjs';

let server, browser, page, panel;

const shown = (event) => rowsOf(panel, event).first().waitFor();

/** Each publish of these events, as `event <via- subscriber of its cause [interaction]`. */
async function causesOf(...events) {
  const { publishes, subscriptions, interactions = [] } = (await downloadTrace(panel)).trace;
  const deliveries = publishes.flatMap((publish) => publish.deliveries);
  const byId = (list, wanted) => list.find(({ id }) => id === wanted);
  return events.flatMap((name) =>
    publishes
      .filter(({ event }) => event === name)
      .map(({ cause, causeVia, interaction }) =>
        [
          name,
          cause && `<${causeVia}- ${byId(subscriptions, byId(deliveries, cause).subscription).name}`,
          interaction && `[${byId(interactions, interaction).target}]`,
        ]
          .filter(Boolean)
          .join(' '),
      ),
  );
}

beforeAll(async () => {
  server = await serveBuild('causes', { minify: false });
  browser = await openPanel(server.url, { size: { width: 1200, height: 900 } });
  ({ page, panel } = browser);
  await shown('worker-ready');
  await shown('frame-ready');
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test('a click is followed through a worker, a frame and two timers, and the app hears only its own messages', async () => {
  await page.locator('#order').click();
  await shown('saved');
  await expect
    .poll(() => causesOf('price-asked', 'price-found', 'priced', 'point-added', 'chart-drawn', 'saved'))
    .toEqual([
      'price-asked <message- askPrice [button#order]',
      'price-found <async- lookUp [button#order]',
      'priced <message- reply [button#order]',
      'point-added <message- showPrice [button#order]',
      'chart-drawn <message- draw [button#order]',
      'saved <async- save [button#order]',
    ]);
  expect(await page.evaluate('heard')).toEqual([
    { data: { publish: 'worker-ready' }, from: 'worker' },
    { data: { publish: 'priced', item: 'tea' }, from: 'worker' },
    { data: { publish: 'chart-drawn', item: 'tea' }, from: 'another window' },
  ]);
  expect(await page.evaluate('chart.heard')).toEqual([
    { data: { publish: 'point-added', item: 'tea' }, from: 'another window' },
  ]);
});

test('the details lead from a cause to its effect in another context, and back', async () => {
  const { details, section } = await detailsOf(panel, 'ordered');
  const links = section('Cause').getByRole('button');
  expect((await textsOf(links))[2]).toMatch(/^price-found async \+[\d.]+ m?s after lookUp$/);
  await links.filter({ hasText: /price-asked message .* from askPrice to worker/ }).click();
  await details.getByRole('heading', { name: 'price-asked' }).waitFor();
  await links.first().click();
  await details.getByRole('heading', { name: 'ordered' }).waitFor();
});

test('an interaction reaches the answer of a worker that publishes nothing', async () => {
  await page.locator('#ask').click();
  await expect.poll(() => causesOf('answered')).toEqual(['answered [button#ask]']);
});

test('messages that were early, failed, went astray or came from elsewhere lend no cause to their twins', async () => {
  await page.evaluate(() => {
    const { bus, worker, chart } = window;
    const job = { publish: 'job' };
    bus.on('mixed', function failing() {
      for (const target of [worker, chart]) {
        try {
          target.postMessage(job, { transfer: [{}] });
        } catch {
          window.failures = (window.failures ?? 0) + 1;
        }
      }
      chart.postMessage(job, 'https://elsewhere.invalid');
    });
    bus.on('mixed', function sending() {
      for (const target of [worker, chart]) target.postMessage(job);
    });
    for (const target of [worker, chart]) target.postMessage(job);
    bus.emit('mixed');
    for (const target of [worker, chart]) target.postMessage(job);
    chart.dispatchEvent(new MessageEvent('message', { data: job, source: window }));
  });
  expect(await page.evaluate('failures')).toBe(2);
  await expect
    .poll(async () => (await causesOf('job')).sort((a, b) => a.length - b.length))
    .toEqual([...Array(6).fill('job'), ...Array(2).fill('job <message- sending')]);
  const { publishes, contexts } = (await downloadTrace(panel)).trace;
  const viaIn = (kind) =>
    publishes
      .filter(
        ({ event, context }) => event === 'job' && contexts.find(({ id }) => id === context).kind === kind,
      )
      .map(({ causeVia }) => causeVia);
  expect(viaIn('worker')).toEqual([undefined, undefined, 'message', undefined]);
  expect(viaIn('frame')).toEqual([undefined, undefined, 'message', undefined]);
});
