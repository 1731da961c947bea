/** The app's own publishes are all kept, however often they come, short of a flood that would stall the app. */
import type { Heat } from '../recorder/records.ts';

/** Keeping this many of one event in a second takes about a tenth of that second. */
const MAX_PER_SECOND = 5000;
const SECOND = 1_000_000;

interface Second {
  readonly start: number;
  count: number;
  readonly followsFlood: boolean;
}

const seconds = new WeakMap<Heat, Second>();

/** Counts a publish of the app's, and says whether its event is in a flood, in this second or the one before. */
export function isInFlood(heat: Heat, time: number): boolean {
  let second = seconds.get(heat);
  if (!second || time - second.start >= SECOND) {
    const followsFlood =
      second !== undefined && second.count > MAX_PER_SECOND && time - second.start < 2 * SECOND;
    second = { start: time, count: 0, followsFlood };
    seconds.set(heat, second);
  }
  second.count++;
  return second.followsFlood || second.count > MAX_PER_SECOND;
}
