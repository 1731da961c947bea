// Taken once, so that fake timers installed later do not bend the trace.
const readClock = /* @__PURE__ */ (() => performance.now.bind(performance))();
const readDate = /* @__PURE__ */ (() => Date.now)();

/** Whole microseconds since `origin()`. */
export const now = (): number => Math.round(readClock() * 1000);

export const since = (time: number): number => Math.max(0, now() - time);

let knownOrigin = 0;

/**
 * When `now()` was zero, in milliseconds since the Unix epoch. The monotonic clock stands still while the
 * machine sleeps, which would put a context made before the sleep hours away from one made after it.
 */
export function origin(): number {
  knownOrigin ||= performance.timeOrigin;
  const byWallClock = readDate() - readClock();
  if (!(Math.abs(byWallClock - knownOrigin) < 250)) knownOrigin = Math.max(0, byWallClock);
  return knownOrigin;
}

let step = 0;

/** The clock's step in milliseconds, which browsers make coarse on purpose. */
export function timerResolution(): number {
  if (!step) {
    step = 1000;
    for (let reads = 0, ticks = 0, last = now(); reads < 20_000 && ticks < 12; reads++) {
      const time = now();
      if (time > last) {
        step = Math.min(step, time - last);
        ticks++;
      }
      last = time;
    }
  }
  return step / 1000;
}
