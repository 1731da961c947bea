// A pool of threads: results, an error, a transferred buffer and a task that is aborted.
import { EventEmitter } from 'node:events';
import { isMainThread } from 'node:worker_threads';
import { Piscina } from 'piscina';

const work = new EventEmitter();
work.on('app:asked', ({ size }) => {
  if (size < 0) throw new RangeError('no such size');
});

export default function fill({ size }) {
  while (size === Infinity);
  work.emit('app:asked', { size });
  return Piscina.move(new Uint8Array(size).fill(size));
}

async function main() {
  const pool = new Piscina({ filename: import.meta.url, minThreads: 1, maxThreads: 2 });
  const attempt = (size, options) =>
    pool.run({ size }, options).catch(({ name, message }) => `${name}: ${message}`);
  console.log(await Promise.all([1, 2, -1, 3].map((size) => attempt(size))));
  const stop = new EventEmitter();
  const endless = attempt(Infinity, { signal: stop });
  stop.emit('abort');
  console.log(await endless, await attempt(2));
  await pool.close();
}

if (isMainThread) await main();
