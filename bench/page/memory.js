import { TracedEvent } from 'pubscope';
import { exportTrace } from 'pubscope/export';
import { order } from './order.js';

async function heapAfter(count, step) {
  for (let id = 0; id < count; id++) step(id);
  for (let pass = 0; pass < 3; pass++) await globalThis.gc({ type: 'major', execution: 'async' });
  return performance.memory.usedJSHeapSize;
}

const growth = async (step) => ({
  early: await heapAfter(100_000, step),
  late: await heapAfter(900_000, step),
});

export async function publishMemory() {
  const event = new TracedEvent();
  for (let count = 0; count < 3; count++) event.subscribe(() => {});
  const heap = await growth((id) => event.publish(order(id)));
  const { publishes, dropped } = await exportTrace();
  return { ...heap, kept: publishes.length, dropped };
}

export function subscriptionMemory() {
  const event = new TracedEvent();
  return growth((id) => event.subscribe(() => id).dispose());
}
