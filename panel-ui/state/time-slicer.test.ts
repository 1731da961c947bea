import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LiveAnalysis } from './live-analysis.ts';
import { TimeSlicer } from './time-slicer.ts';
import { afterMs } from './waits.ts';

const FRAME_MS = 16;
const pace = { sliceMs: 5, betweenSlices: afterMs(1) };
let clock;
let taken;

/** A job whose steps take a millisecond each. */
function* job(steps, result) {
  for (let step = 0; step < steps; step++) {
    clock++;
    taken++;
    yield;
  }
  return result;
}

beforeEach(() => {
  clock = taken = 0;
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  vi.stubGlobal('performance', { now: () => clock });
  vi.stubGlobal('requestAnimationFrame', afterMs(FRAME_MS));
  vi.stubGlobal('cancelAnimationFrame', (cancel) => cancel());
});

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test('a job runs a slice at a time, and its work is counted without the waits', () => {
  const slicer = new TimeSlicer(pace);
  const onDone = vi.fn();
  slicer.run(job(12, 'done'), onDone);
  expect([taken, slicer.busy]).toEqual([5, true]);
  clock += 100;
  vi.advanceTimersByTime(1);
  expect(taken).toBe(10);
  vi.advanceTimersByTime(1);
  expect(onDone.mock.calls).toEqual([['done', 12]]);
  expect(slicer.busy).toBe(false);
});

test('a slice ends only where the clock is read', () => {
  new TimeSlicer({ ...pace, stepsPerClockReading: 4 }).run(job(20), () => {});
  expect(taken).toBe(8);
});

test('a job that is replaced or cancelled takes no further step', () => {
  const slicer = new TimeSlicer(pace);
  const onDone = vi.fn();
  slicer.run(job(50, 'replaced'), onDone);
  slicer.run(job(2, 'short'), onDone);
  slicer.run(job(50, 'cancelled'), onDone);
  slicer.cancel();
  vi.runAllTimers();
  expect(taken).toBe(12);
  expect(onDone.mock.calls).toEqual([['short', 2]]);
});

function liveAnalysis(steps) {
  const results = [];
  let passes = 0;
  const analyse = () => job(steps, ++passes);
  const live = new LiveAnalysis({ pace, restRatio: 4, analyse, onResult: (pass) => results.push(pass) });
  return { live, results };
}

test.each([
  [2, 250],
  [102, 408],
])('changes during a pass of %i ms bring one more, after a rest of %i ms', (steps, restMs) => {
  const { live, results } = liveAnalysis(steps);
  live.startNow();
  live.markStale();
  live.markStale();
  while (results.length === 0) vi.advanceTimersByTime(1);
  vi.advanceTimersByTime(restMs + FRAME_MS - 1);
  expect(taken).toBe(steps);
  vi.advanceTimersByTime(1);
  expect(taken).toBeGreaterThan(steps);
  vi.runAllTimers();
  expect(results).toEqual([1, 2]);
});

test('an idle analysis runs again in the frame after a change', () => {
  const { live, results } = liveAnalysis(2);
  live.startNow();
  vi.runAllTimers();
  expect(results).toEqual([1]);
  live.markStale();
  vi.advanceTimersByTime(FRAME_MS);
  expect(results).toEqual([1, 2]);
});

test('a restart drops the pass under way, and a stop drops the next', () => {
  const { live, results } = liveAnalysis(12);
  live.startNow();
  live.restart();
  vi.runAllTimers();
  live.markStale();
  live.stop();
  vi.runAllTimers();
  expect(results).toEqual([2]);
});
