// Taken once, so that fake timers installed later do not bend the trace.
const readClock = /* @__PURE__ */ (() => performance.now.bind(performance))();
const readDate = /* @__PURE__ */ (() => Date.now)();

/** Whole microseconds since `origin()`. */
export const now = (): number => Math.round(readClock() * 1000);

export const since = (time: number): number => Math.max(0, now() - time);

/** How far the two clocks may drift apart, in milliseconds, before the origin is moved. */
const MAX_DRIFT = 250;

let knownOrigin: number | undefined;

/**
 * When `now()` was zero, in milliseconds since the Unix epoch. The monotonic clock stands still while the
 * machine sleeps, which would put a context made before the sleep hours away from one made after it.
 */
export function origin(): number {
  knownOrigin ??= performance.timeOrigin;
  // The wall clock is read between two readings of the other, since a busy machine may pause the thread at any point.
  const before = readClock();
  const date = readDate();
  // NaN where there is no `timeOrigin`, as under Jest 29's fake timers, and the clocks then do not agree.
  const elapsed = date - knownOrigin;
  const clocksAgree = elapsed > before - MAX_DRIFT && elapsed < readClock() + MAX_DRIFT;
  if (!clocksAgree) knownOrigin = Math.max(0, date - before);
  return knownOrigin;
}

let resolution: number | undefined;

/** The clock's step in milliseconds, which browsers make coarse on purpose. */
export function timerResolution(): number {
  resolution ??= smallestStep() / 1000;
  return resolution;
}

function smallestStep(): number {
  let smallest = 1000;
  let ticks = 0;
  let last = now();
  for (let reads = 0; reads < 20_000 && ticks < 12; reads++) {
    const time = now();
    if (time > last) {
      smallest = Math.min(smallest, time - last);
      ticks++;
    }
    last = time;
  }
  return smallest;
}
