// Takes RATE, SECONDS and `thinned` or `whole`. Once it has read a line, publishes RATE times a second, and then prints
// what it did and its memory as JSON.
import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { configure } from 'pubscope';

const [rate, seconds] = process.argv.slice(2, 4).map(Number);
if (process.argv[4] === 'whole') configure({ thin: false });

const bus = new EventEmitter();
let delivered = 0;
bus.on('tick', () => delivered++);

function memory() {
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: heapUsed + external, rss };
}

await once(process.stdin, 'data');
const start = performance.now();
const total = rate * seconds;
let sent = 0;
async function publishUpTo(count) {
  while (sent < count) {
    const due = Math.min(count, ((performance.now() - start) * rate) / 1000);
    for (; sent < due; sent++) bus.emit('tick', { id: sent, price: sent / 100, symbol: 'ACME' });
    await sleep(5);
  }
}
// By then the program's own bounded buffer has filled.
await publishUpTo(total / 3);
const early = memory();
await publishUpTo(total);
const took = (performance.now() - start) / 1000;
console.log(JSON.stringify({ sent: delivered, took, early, late: memory() }));
process.stdin.destroy();
