/**
 * Searches in ascending instants. A frame makes thousands, and among a million publishes each step through a record
 * or a callback would be most of its cost. So indexes keep the bare numbers too, and these loops are spelt out.
 */

/** The first index from `low` whose time is `time` or later. */
export function firstTimeFrom(times: readonly number[], time: number, low = 0): number {
  for (let high = times.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (times[middle]! < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first index from `low` whose time is later than `time`. */
export function firstTimeAfter(times: readonly number[], time: number, low = 0): number {
  for (let high = times.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (times[middle]! <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}
