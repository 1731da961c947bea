// Expects name-mismatch. A writable stream publishes `finish`, and the app waits for `finished`.
import { EventEmitter } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { finish, hasBug } from './lib/program.js';
import { traceEmitter } from 'pubscope';

traceEmitter(EventEmitter.prototype);

const report = new Writable({ write: (_chunk, _encoding, next) => next() });
report.on(hasBug ? 'finished' : 'finish', function announce() {}); // faulty
await pipeline(Readable.from(['total', '42']), report);
await finish();
