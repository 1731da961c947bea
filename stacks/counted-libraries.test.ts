import { expect, test } from 'vitest';
import { shown, totalsOf } from '../e2e/harness/app-view.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { accountedFor } from './harness/read-trace.mjs';
import { recordInBrowser } from './harness/record-in-browser.mjs';
import { serveWithPlugin, withoutTracing } from './harness/serve-with-plugin.mjs';
import { warningsOf } from './harness/warnings.mjs';

async function record(app, configure) {
  const server = await serveWithPlugin(appPath(app), { configure }, { plugins: [withoutTracing] });
  try {
    const recorded = await recordInBrowser(app, server.url);
    await recorded.close();
    return recorded;
  } finally {
    await server.close();
  }
}

/** How many frames a game draws, what falls into each, and how many moves a drag makes, differ from run to run. */
function distinct(rows) {
  const facts = rows.flatMap(({ publish, deliveries, cause, via }) => [
    `${publish}, within ${via ? null : cause}`,
    ...deliveries.map((delivery) => `${publish}, to ${delivery}`),
  ]);
  return [...new Set(facts)].toSorted((one, other) => one.localeCompare(other));
}

// `isBusy` says that its library publishes far more than the app, and `isExact` that every play is the same.
test.for([
  { app: 'backbone', isBusy: true, isExact: true },
  { app: 'bpmn', isBusy: true, isExact: false },
  { app: 'phaser', isBusy: true, isExact: false },
  { app: 'lit', isBusy: false, isExact: true },
])(
  "$app: with the plugin's defaults, the app's traffic shows as it does in full",
  { timeout: 240_000 },
  async ({ app, isBusy, isExact }) => {
    const counted = await record(app, {});
    const whole = await record(app, { thin: false, limits: { publishes: 100_000, bufferSize: 100_000_000 } });
    const viewOf = ({ trace }) =>
      isExact ? { rows: shown(trace), totals: totalsOf(trace) } : { rows: distinct(shown(trace)) };

    expect(counted.shown).toEqual(whole.shown);
    expect(counted.errors).toEqual([]);
    expect(viewOf(counted).rows.length).toBeGreaterThan(3);
    expect(viewOf(counted)).toEqual(viewOf(whole));
    expect(warningsOf(counted.trace)).toEqual([]);
    expect(accountedFor(counted.trace)).toBe(counted.published);
    expect(counted.trace.dropped).toBe(0);
    expect(counted.trace.thinned > counted.trace.publishes.length).toBe(isBusy);
  },
);
