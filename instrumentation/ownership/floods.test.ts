import { expect, test } from 'vitest';
import { isInFlood } from './floods.ts';

/** For each second, how many of so many evenly spread publishes are not in a flood. */
function keptOf(counts) {
  const heat = {};
  return counts.map(
    (count, second) =>
      Array.from({ length: count }, (_, n) => (second + n / count) * 1e6).filter(
        (time) => !isInFlood(heat, time),
      ).length,
  );
}

test('a steady event is all kept, and a flood only until it is known, and again once it is over', () => {
  expect(keptOf([4000, 4000, 4000])).toEqual([4000, 4000, 4000]);
  expect(keptOf([20_000, 20_000, 10, 10])).toEqual([5000, 0, 0, 10]);
  expect(keptOf([20_000, 0, 10])).toEqual([5000, 0, 10]);
});
