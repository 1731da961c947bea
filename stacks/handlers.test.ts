import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../e2e/harness/index.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { serveApp } from './harness/serve-app.mjs';

/** The name and the file of each subscriber that an event reached, in order. */
function reached({ publishes, subscriptions, sites }, event) {
  return publishes
    .filter((publish) => publish.event === event)
    .flatMap(({ deliveries }) => deliveries)
    .map((delivery) => subscriptions.find(({ id }) => id === delivery.subscription))
    .map(({ name, site }) => [name, sites[site].file.split('/').at(-1)]);
}

test.each(['development', 'build'])('Lit, Preact and Vue handlers have their own names: %s', async (form) => {
  const server = await serveApp('handlers', form);
  onTestFinished(server.close);
  const { page, close } = await launchBrowser({ extension: null });
  onTestFinished(close);
  await page.goto(server.url);
  for (const id of ['edit', 'edit', 'help', 'back', 'forward', 'save', 'discard']) await page.click(`#${id}`);

  const { calls, trace } = await page.evaluate(async () => ({
    calls: window.calls,
    trace: await window.exportTrace(),
  }));
  expect(calls).toEqual(['start editing', 'finish editing', 'help', 'back', 'forward', 'save', 'discard']);
  expect(reached(trace, 'click')).toEqual([
    ['startEditing', 'with-lit.js'],
    ['finishEditing', 'with-lit.js'],
    ['showEditor > on click', 'with-lit.js'],
    ['goBack', 'with-preact.js'],
    ['goForward', 'with-preact.js'],
    ['saveDraft', 'with-vue.js'],
    ['button#discard @click', ''],
  ]);
  // `#help` has had three closures of one piece of code.
  expect(trace.subscriptions.filter(({ name }) => name === 'showEditor > on click')).toHaveLength(1);
});

test('an @OnEvent handler of NestJS is its method, which runs once', () => {
  const output = execFileSync(process.execPath, [appPath('nest', 'src', 'main.js')], { encoding: 'utf8' });
  const { calls, trace } = JSON.parse(output);
  expect(calls).toEqual(['charge', 'confirm']);
  expect(reached(trace, 'order.placed')).toEqual([
    ['Billing.charge', 'providers.cjs'],
    ['Mailer.confirm', 'providers.cjs'],
  ]);
});
