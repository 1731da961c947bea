/** One click can publish an event of the app's hundreds of times, and all of those are kept. Only a flood is thinned. */
import type { Heat } from '../recorder/records.ts';

interface Burst {
  readonly start: number;
  lastAt: number;
  count: number;
}

/** In microseconds. */
const PAUSE = 1_000_000;
const MAX_LENGTH = 2_000_000;
const MAX_COUNT = 2000;

const bursts = new WeakMap<Heat, Burst>();

/** Counts a publish of the app's, and says whether its burst is still short enough to keep whole. */
export function isInShortBurst(heat: Heat, time: number): boolean {
  let burst = bursts.get(heat);
  if (!burst || time - burst.lastAt > PAUSE) {
    burst = { start: time, lastAt: time, count: 0 };
    bursts.set(heat, burst);
  }
  burst.lastAt = time;
  burst.count++;
  return burst.count <= MAX_COUNT && time - burst.start < MAX_LENGTH;
}
