import { expect, test } from 'vitest';
import { programFolder, startRun } from './harness/run-program.mjs';

// Rewriting a module hashes it, so a slow `createHash` makes the tracer slow by a known time.
const APP = `const crypto = require('node:crypto');
const { createHash } = crypto;
let tracerTime = 0;
crypto.createHash = (name) => {
  const start = performance.now();
  while (performance.now() < start + 30);
  tracerTime += performance.now() - start;
  return createHash(name);
};
const shop = new (require('node:events'))();
shop.on('app:open', () => require('./till.js'));
const start = performance.now();
shop.emit('app:open');
console.log(JSON.stringify({ elapsed: performance.now() - start, tracerTime }));`;

test("rewriting a module that a listener loads is not the listener's time", async (context) => {
  const folder = programFolder(context, {
    'app.js': APP,
    'till.js': `const { EventEmitter } = require('node:events'); const till = new EventEmitter();`,
  });
  const { stdout, trace } = await startRun(context, folder, [process.execPath, 'app.js']).ended;
  const { elapsed, tracerTime } = JSON.parse(stdout);
  const [{ selfTime }] = trace.publishes.find(({ event }) => event === 'app:open').deliveries;
  expect(tracerTime).toBeGreaterThanOrEqual(30);
  expect(selfTime).toBeLessThanOrEqual(elapsed - tracerTime + 0.1);
});
