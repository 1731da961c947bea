import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { showProgress } from './progress.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** What is written for work that takes this long. */
function writtenDuring(milliseconds, columns) {
  const written = [];
  let step = 0;
  const end = showProgress(() => `step ${++step} of many`, { columns, write: (text) => written.push(text) });
  vi.advanceTimersByTime(milliseconds);
  end();
  expect(vi.getTimerCount()).toBe(0);
  return written;
}

test('short work shows nothing', () => {
  expect([writtenDuring(999, 80), writtenDuring(9999, undefined)]).toEqual([[], []]);
});

test('a terminal gets one line that fits it, changes, and is erased at the end', () => {
  expect(writtenDuring(1100, 20)).toEqual([
    `${' '.repeat(20)}\rpubscope: step 1 of\x1b[K`,
    '\rpubscope: step 2 of\x1b[K',
    '\r\x1b[K',
  ]);
});

test('a log gets one plain line, however long the work', () => {
  expect(writtenDuring(60_000, undefined)).toEqual(['pubscope: step 1 of many\n']);
});
