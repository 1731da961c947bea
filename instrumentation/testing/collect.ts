import { setImmediate } from 'node:timers/promises';

/** Collects garbage until `condition` holds. A weak reference is only cleared between tasks. */
export async function collectUntil(condition: () => boolean) {
  for (let round = 0; round < 100; round++) {
    await setImmediate();
    globalThis.gc!();
    await setImmediate();
    if (condition()) return true;
  }
  return false;
}

/** Waits for a full collection, proven by an object of its own going away. */
export async function collect() {
  const canary = new WeakRef({});
  await collectUntil(() => !canary.deref());
}
