import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { WorkingSign } from './working-sign.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** What the sign shows over scans of these lengths, of which only the last finds the trace unchanged. */
function shownDuring(lengths) {
  const sign = new WorkingSign();
  const shown = [];
  sign.isShown.subscribe((value) => shown.push(value));
  for (const [index, length] of lengths.entries()) {
    sign.scanBegan();
    vi.advanceTimersByTime(length);
    sign.scanEnded(index < lengths.length - 1);
    vi.advanceTimersByTime(1000);
  }
  return shown;
}

test('quick scans never show the sign', () => {
  expect(shownDuring([20, 400, 400])).toEqual([false]);
});

test('the sign comes on once during a flood, and goes when the list is current', () => {
  expect(shownDuring([300, 600, 400, 900, 600])).toEqual([false, true, false]);
});
