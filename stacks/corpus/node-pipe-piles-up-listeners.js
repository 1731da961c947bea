// Expects subscription-leak. Each pipeline into a stream that stays open leaves Node's listeners on it.
import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { traceEmitter } from 'pubscope';
import { finish, hasBug } from './lib/program.js';

const log = traceEmitter(new PassThrough(), { name: 'log' }).resume();
log.setMaxListeners(0);

async function copy(source) {
  if (hasBug) await pipeline(source, log, { end: false }); // faulty
  else for await (const chunk of source) log.write(chunk);
}

log.on('data', () => {});
for (let part = 0; part < 12; part++) await copy(Readable.from(['part ' + part]));
await finish();
