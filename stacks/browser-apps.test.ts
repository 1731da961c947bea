import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { findInSource } from '../e2e/harness/index.mjs';
import { expectKnownNames, expectTellingNames } from './harness/expected-names.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { accountedFor, countsOf, meanPayload, publisherOf, subscribersOf } from './harness/read-trace.mjs';
import { playUntraced, recordInBrowser } from './harness/record-in-browser.mjs';
import { serveApp } from './harness/serve-app.mjs';
import { warningsOf } from './harness/warnings.mjs';

// `counts` has the publishes and deliveries of each of the app's own events, as its source and the play give them.
const APPS = [
  {
    app: 'bpmn',
    shows: {
      log: [
        'Tasks: 1',
        'Added Step 1',
        'Tasks: 2',
        'Added Step 2',
        'Tasks: 3',
        'Added Step 3',
        'Tasks: 2',
        'Moved Step 2',
        'Saved',
      ],
      selection: 'Step 2',
    },
    counts: {
      'editor.opened': [1, 1],
      'editor.taskAdded': [3, 3],
      'editor.tasksCounted': [4, 4],
      'editor.saved': [1, 2],
    },
    sample: { event: 'editor.taskAdded', file: 'process-editor.js', subscriber: 'onTaskAdded' },
    buses: ['EventBus'],
  },
  {
    app: 'phaser',
    shows: { log: ['Collected 10', 'Collected 10', 'Scattered 200 fireflies', 'Collected 50'], score: '70' },
    counts: {
      'coin-collected': [3, 6],
      'changedata-score': [3, 3],
      scattered: [1, 1],
      'bonus-requested': [1, 1],
    },
    sample: { event: 'coin-collected', file: 'play.js', subscriber: 'addScore' },
    buses: ['InputPlugin', 'KeyboardPlugin', 'World', 'Sprite', 'Tween'],
  },
  {
    app: 'lit',
    shows: {
      log: ['Added Sencha', 'Added Assam', 'Added Oolong', 'Order for Visitor: 16'],
      total: 'Total: 0',
    },
    counts: { 'add-to-cart': [3, 6], 'remove-item': [1, 1], checkout: [1, 1], 'order-placed': [1, 1] },
    sample: { event: 'order-placed', file: 'shop-app.js', subscriber: 'logOrder' },
    buses: ['ShopApp', 'ProductCard', 'CartList', 'CheckoutForm'],
  },
];

describe.each(APPS)('$app', ({ app, shows, counts, sample, buses }) => {
  async function record(url) {
    const recorded = await recordInBrowser(app, url);
    await recorded.close();
    return recorded;
  }

  describe.each(['development', 'build'])('%s', (form) => {
    let server, traced;
    beforeAll(async () => {
      server = await serveApp(app, form);
      traced = await record(server.url);
    });
    afterAll(() => server?.close());

    test('behaves the same traced and untraced', async () => {
      const untraced = await playUntraced(app, server.url);
      expect(untraced.shown).toMatchObject(shows);
      expect(traced.shown).toEqual(untraced.shown);
      expect([...untraced.errors, ...traced.errors]).toEqual([]);
    });

    test('has its own events in the trace, with their publishers and subscribers', () => {
      const { event, file, subscriber } = sample;
      expect(countsOf(traced.trace, Object.keys(counts))).toEqual(counts);
      expect(subscribersOf(traced.trace, event)).toContainEqual(expect.stringContaining(subscriber));
      expect(publisherOf(traced.trace, event)).toMatchObject({
        file: expect.stringContaining(`src/${file}`),
        line: findInSource(appPath(app, 'src', file), `('${event}', {`).line,
      });
    });

    test('nine in ten subscriptions have a name that tells which code it is', () => {
      expectTellingNames(traced.trace);
    });

    test('known subscribers have their exact names', () => {
      expectKnownNames(app, traced.trace);
    });

    test('names its buses as their authors do', () => {
      expect(traced.trace.buses.map(({ name }) => name)).toEqual(expect.arrayContaining(buses));
    });

    test('shows no warning', () => {
      expect(warningsOf(traced.trace)).toEqual([]);
    });

    test('has a mean payload under 1,500 characters', () => {
      expect(meanPayload(traced.trace)).toBeLessThan(1500);
    });
  });

  test('thinned, it shows the same, every publish is accounted for, and its own events are all kept', async () => {
    const server = await serveApp(app);
    onTestFinished(server.close);
    const { shown, errors, trace, published } = await record(`${server.url}?thin`);
    expect(shown).toMatchObject(shows);
    expect(errors).toEqual([]);
    expect(accountedFor(trace)).toBe(published);
    expect(warningsOf(trace)).toEqual([]);
    expect(countsOf(trace, Object.keys(counts))).toEqual(counts);
    // Only the game is hot at any speed of the machine.
    expect(app !== 'phaser' || trace.thinned > 0, 'the game was thinned').toBe(true);
  });
});
