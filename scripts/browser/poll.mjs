import { setTimeout as delay } from 'node:timers/promises';

/** Calls `attempt` until it gives something truthy. A time-out quotes the last error that it threw. */
export async function poll(what, attempt, timeout = 30_000) {
  const end = Date.now() + timeout;
  let cause;
  do {
    try {
      const value = await attempt();
      if (value) return value;
    } catch (error) {
      cause = error;
    }
    await delay(50);
  } while (Date.now() < end);
  throw new Error(`Timed out waiting for ${what}${cause ? `: ${cause.message}` : ''}`, { cause });
}
