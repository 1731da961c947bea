import { beforeAll, expect, test } from 'vitest';
import { findInSource } from '../e2e/harness/index.mjs';
import { startExpress } from './harness/express-server.mjs';
import { connect, playExpress } from './harness/play-express.mjs';
import { expectKnownNames, expectTellingNames } from './harness/expected-names.mjs';
import { appPath } from './harness/prepare-run.mjs';
import { accountedFor, countsOf, meanPayload, publisherOf, subscribersOf } from './harness/read-trace.mjs';
import { warningsOf } from './harness/warnings.mjs';

const COUNTS = {
  'order:placed': [26, 52],
  'order:cancelled': [1, 2],
  'stock:low': [1, 1],
  request: [105, 105],
};

async function record(tracing) {
  const server = await startExpress(tracing);
  const client = connect(server.url);
  try {
    // The server ends the connection. If both sides did, its last few publishes would depend on who came first.
    return { answers: await playExpress(client), trace: await server.stop() };
  } finally {
    client.close();
    await server.kill();
  }
}

let traced;
beforeAll(async () => {
  traced = await record('default');
});

test('the server answers the same traced and untraced', async () => {
  const { answers } = await record('untraced');
  expect(answers.slice(-5).map(({ status }) => status)).toEqual([201, 204, 404, 422, 200]);
  expect(answers.at(-1).body).toEqual({ served: 104, revenue: 175 });
  expect(traced.answers).toEqual(answers);
});

test('its own events are in the trace, with their publishers and subscribers', () => {
  expect(countsOf(traced.trace, Object.keys(COUNTS))).toEqual(COUNTS);
  expect(subscribersOf(traced.trace, 'order:placed')).toContainEqual(expect.stringContaining('reserve'));
  expect(publisherOf(traced.trace, 'order:placed')).toMatchObject({
    name: 'OrderBook.place',
    line: findInSource(appPath('express', 'src', 'order-book.js'), `emit('order:placed'`).line,
  });
});

test('nine in ten subscriptions have a name that tells which code it is', () => {
  expectTellingNames(traced.trace);
});

test('known subscribers have their exact names', () => {
  expectKnownNames('express', traced.trace);
});

test('it shows no warning', () => {
  expect(warningsOf(traced.trace)).toEqual([]);
});

test('the mean payload is under 1,500 characters', () => {
  expect(meanPayload(traced.trace)).toBeLessThan(1500);
});

test('thinned, it answers the same, every publish is accounted for, and its rare events are all kept', async () => {
  const { answers, trace } = await record('thin');
  expect(answers).toEqual(traced.answers);
  expect(trace.thinned).toBeGreaterThan(0);
  expect(warningsOf(trace)).toEqual([]);
  expect(accountedFor(trace)).toBe(accountedFor(traced.trace));
  expect(countsOf(trace, ['order:cancelled', 'stock:low'])).toEqual({
    'order:cancelled': [1, 2],
    'stock:low': [1, 1],
  });
});
