// The Node recipe of docs/recipes.md: `node --import ./src/tracing.js src/server.js`.
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { configure, traceEmitter } from 'pubscope';
import { exportTrace } from 'pubscope/export';

const { THIN, TRACE_FILE = 'trace.json' } = process.env;

if (THIN) configure({ thin: true });
traceEmitter(EventEmitter.prototype);

process.once('beforeExit', async () => {
  writeFileSync(TRACE_FILE, JSON.stringify(await exportTrace()));
});
