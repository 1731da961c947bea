import { expect, test } from 'vitest';
import { confine, TimeScale, zoom } from './time-scale.ts';

test('a zoom keeps the instant under the anchor in place', () => {
  expect(zoom({ start: 100, end: 200 }, 0.5, 0.2)).toEqual({ start: 110, end: 160 });
});

test('a range past the end slides back, and one too wide becomes the bounds', () => {
  const bounds = { start: 0, end: 100 };
  expect(confine({ start: 90, end: 120 }, bounds)).toEqual({ start: 70, end: 100 });
  expect(confine({ start: -5, end: 120 }, bounds)).toBe(bounds);
});

test('ticks fall on round times since the origin', () => {
  expect(new TimeScale({ start: 1005, end: 1045 }, 200).ticks(1000)).toEqual([
    { px: 75, label: '20 ms' },
    { px: 175, label: '40 ms' },
  ]);
});
