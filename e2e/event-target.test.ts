import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  downloadTrace,
  findInSource,
  fixturePath,
  launchBrowser,
  openDevTools,
  serveBuild,
} from './harness/index.mjs';
import { playDomEvents } from './harness/play-dom-events.mjs';
import { detailsOf, rowsOf } from './harness/read-panel.mjs';

let server, browser, page;

beforeAll(async () => {
  server = await serveBuild('event-target');
  browser = await launchBrowser({ args: ['--js-flags=--expose-gc'] });
  ({ page } = browser);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

const exported = () => page.evaluate('exportTrace()');
const live = ({ subscriptions }) => subscriptions.filter((each) => each.unsubscribedAt === undefined);
const subscribersOf = (trace, { deliveries }) =>
  deliveries.map(({ subscription }) => trace.subscriptions.find(({ id }) => id === subscription).name);

describe('random programs log the same, traced or not', () => {
  const step = fc.record({
    operation: fc.constantFrom(
      ...'add add add add addWithSignal remove remove removeEarly abort dispatch dispatch dispatch'.split(
        ' ',
      ),
      ...'addWithSignal removeSignalled dispatchAgain click act act swapHandler misuse'.split(' '),
    ),
    picks: fc.array(fc.nat(119), { minLength: 5, maxLength: 5 }),
  });
  const programs = fc.sample(
    fc.record({
      steps: fc.array(step, { minLength: 30, maxLength: 60 }),
      reactions: fc.array(fc.array(step, { maxLength: 3 }), { minLength: 3, maxLength: 3 }),
    }),
    { seed: 20_261_218, numRuns: 60, unbiased: true },
  );

  async function play(kind, tracing) {
    await page.goto(server.url);
    await page.evaluate('pubscope.configure({ stackDepth: 0 })');
    return (await page.evaluate(playDomEvents, { kind, tracing, programs })).map((log) => JSON.parse(log));
  }

  test.each([
    ['a plain target', 'plain', 'targets'],
    ['traced(EventTarget)', 'subclass', 'targets'],
    ['traced(HTMLElement)', 'element', 'targets'],
    ['window, document and nested elements', 'page', 'targets'],
    ['an untraced element inside traced ones', 'mixed', 'targets'],
    ['EventTarget.prototype', 'page', 'prototype'],
  ])('%s', async (_, kind, tracing) => {
    const expected = await play(kind, 'none');
    (await play(kind, tracing)).forEach((log, index) => expect(log).toEqual(expected[index]));

    const trace = await exported();
    const outcomes = trace.publishes.flatMap(({ deliveries }) => deliveries.map(({ outcome }) => outcome));
    expect(outcomes.length).toBeGreaterThan(programs.length);
    expect(new Set(outcomes)).toEqual(new Set(['ok', 'threw']));
    // Each program ends by removing its listeners.
    expect(live(trace).filter(({ event }) => /^(a|click|abort)$/.test(event))).toEqual([]);
  });
});

describe('the trace', () => {
  let panel;
  const lineOf = (text) => findInSource(fixturePath('event-target', 'src', 'editor.js'), text).line;

  beforeAll(async () => {
    ({ panel } = await openDevTools(page));
  });
  beforeEach(async () => {
    await page.goto(server.url);
    await panel
      .getByRole('button', { name: /^Clear/ })
      .first()
      .click();
    await rowsOf(panel).first().waitFor({ state: 'detached' });
  });

  test('has a real click as one publish, delivered along its path, with the sites of the app', async () => {
    await page.evaluate('new Editor()');
    await page.getByRole('button', { name: 'Save' }).click();
    await rowsOf(panel, 'saved').waitFor();
    const { trace } = await downloadTrace(panel);
    const [click, saved, ...others] = trace.publishes;
    expect(others).toEqual([]);
    expect(click).toMatchObject({ event: 'click', site: null, cause: null });
    expect(subscribersOf(trace, click)).toEqual(['Editor.noteActivity', 'Editor.save', 'Editor.closeMenus']);
    expect(new Set(trace.subscriptions.map(({ bus }) => bus)).size).toBe(4);
    expect(saved).toMatchObject({ event: 'saved', cause: click.deliveries[1].id });
    expect(saved.untraced).toBeUndefined();
    expect(JSON.stringify(saved.payload)).toContain('"revision":7');
    expect(subscribersOf(trace, saved)).toEqual(['handleEvent']);
    expect(trace.sites[saved.site]).toMatchObject({ name: 'Editor.save', line: lineOf('.dispatchEvent(') });
    expect(trace.subscriptions.map(({ site }) => trace.sites[site].line)).toEqual(
      ["'click', this.noteActivity", "'click', this.save", "'click', this.closeMenus", "'saved', new"].map(
        lineOf,
      ),
    );
  });

  test('ends a subscription however its listener goes', async () => {
    await page.evaluate(() => {
      pubscope.traceEmitter(window);
      const listener = () => {};
      const controller = new AbortController();
      addEventListener('stays', listener);
      addEventListener('stays', listener);
      removeEventListener('stays', listener, true);
      addEventListener('removed', listener, true);
      removeEventListener('removed', listener, { capture: true });
      addEventListener('once', listener, { once: true });
      dispatchEvent(new Event('once'));
      addEventListener('aborted', listener, { signal: controller.signal });
      controller.abort();
      addEventListener('never', listener, { signal: controller.signal });
    });
    const trace = await exported();
    expect(trace.subscriptions.map(({ event }) => event)).toEqual(['stays', 'removed', 'once', 'aborted']);
    expect(live(trace).map(({ event }) => event)).toEqual(['stays']);
  });

  test('shows the time of unseen listeners as untraced', async () => {
    const calls = await page.evaluate(() => {
      const target = new EventTarget();
      const seen = [];
      function slow({ type }) {
        seen.push(type);
        for (const start = performance.now(); performance.now() - start < 5;);
      }
      const types = ['unseen', 'removed', 'again'];
      for (const type of types) target.addEventListener(type, slow);
      pubscope.traceEmitter(target);
      target.removeEventListener('removed', slow);
      target.addEventListener('again', slow);
      for (const type of types) target.dispatchEvent(new Event(type));
      return seen;
    });
    expect(calls).toEqual(['unseen', 'again']);
    const { publishes } = await exported();
    expect(publishes.map(({ deliveries }) => deliveries.length)).toEqual([0, 0, 1]);
    expect(publishes[0].untraced).toBeGreaterThan(4.5);
    const text = await (await detailsOf(panel, 'unseen')).section('Subscribers').innerText();
    expect(text).toMatch(/untraced/i);
    expect(text).not.toMatch(/no subscribers/i);
  });

  test.each(['EventTarget.prototype', 'window, document'])(
    'omits the tracer itself on %s',
    async (targets) => {
      await page.evaluate(`[${targets}].forEach((each) => pubscope.traceEmitter(each))`);
      await page.evaluate(`dispatchEvent(new Event('from-${targets.length}'))`);
      await rowsOf(panel, `from-${targets.length}`).waitFor();
      const { publishes, subscriptions } = (await downloadTrace(panel)).trace;
      expect(publishes.map(({ event }) => event)).toEqual([`from-${targets.length}`]);
      expect(subscriptions).toEqual([]);
    },
  );

  test("reports a listener's own error as uncaught, and goes on to the next listener", async () => {
    const seen = await page.evaluate(() => {
      const log = [];
      const error = new Error('broken');
      window.onerror = (...args) => log.push(args[4] === error) > 0;
      const target = pubscope.traceEmitter(new EventTarget());
      target.addEventListener('a', () => {
        throw error;
      });
      target.addEventListener('a', () => log.push('next'));
      target.dispatchEvent(new Event('a'));
      return log;
    });
    expect(seen).toEqual([true, 'next']);
    expect((await exported()).publishes[0].deliveries).toMatchObject([
      { outcome: 'threw', error: { message: 'broken' } },
      { outcome: 'ok' },
    ]);
  });

  test('lets targets be collected, which ends their subscriptions', async () => {
    await page.evaluate(() => {
      const { signal } = (window.controller = new AbortController());
      const Bus = pubscope.traced(EventTarget);
      const targets = [new Bus(), pubscope.traceEmitter(document.createElement('div'))];
      for (const target of targets) {
        target.addEventListener('a', () => target, { signal });
        target.addEventListener('a', Boolean);
        target.dispatchEvent(new Event('a'));
      }
      window.references = targets.map((target) => new WeakRef(target));
    });
    await expect.poll(() => page.evaluate('gc(), references.filter((each) => each.deref()).length')).toBe(0);
    await expect.poll(async () => live(await exported())).toEqual([]);
    expect((await exported()).subscriptions).toHaveLength(4);
  });
});
