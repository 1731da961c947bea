// Five events with three subscribers each, published at any rate.
import { TracedEvent } from 'pubscope';
import { order } from '../page/order.js';

const PROBE_MS = 100;

const eventNamed = (name) =>
  new (class extends TracedEvent {
    static eventName = name;
  })();

const events = ['Placed', 'Priced', 'Checked', 'Filled', 'Booked'].map(eventNamed);
for (const event of events)
  for (const name of ['show', 'store', 'audit']) event.subscribe(() => {}, { name });
let sent = 0;

function burst(count) {
  for (let left = count; left > 0; left--) events[sent % 5].publish(order(sent++));
}

/** Keeps to its rate by the clock, however timers fall. Resolves to the milliseconds that it took. */
const stream = (count, perSecond) =>
  new Promise((resolve) => {
    const [start, first] = [performance.now(), sent];
    const timer = setInterval(() => {
      burst(Math.min(count, Math.floor(((performance.now() - start) * perSecond) / 1000)) - (sent - first));
      if (sent - first < count) return;
      clearInterval(timer);
      resolve(performance.now() - start);
    }, 10);
  });

function fail() {
  throw new Error('A probe');
}

/** Streams, and meanwhile has a subscriber called `name` throw ten times a second. Resolves to when it did. */
async function streamWithProbes(name, count, perSecond) {
  const probe = eventNamed(name);
  probe.subscribe(fail, { name });
  const times = [];
  const timer = setInterval(() => {
    times.push(Date.now());
    probe.publish();
  }, PROBE_MS);
  const took = await stream(count, perSecond);
  clearInterval(timer);
  return { times, took };
}

Object.assign(window, { eventNamed, burst, stream, streamWithProbes });
