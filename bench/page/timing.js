const ROUNDS = 15;
const ROUND_MS = 60;

const nextTask = () => new Promise((resolve) => setTimeout(resolve));

/** Calls `work` with about `depth` frames above it. The addition keeps it from being a tail call. */
const atDepth = (depth, work) => (depth > 1 ? atDepth(depth - 1, work) + 1 : (work(), 0));

function time({ before, loop, after }, count) {
  before?.();
  const start = performance.now();
  atDepth(20, () => loop(count));
  after?.();
  return performance.now() - start;
}

/**
 * The microseconds that one step of each case's `loop(count)` takes, `after()` included: the median of rounds
 * that take turns, so that a noisy moment falls on all alike. Each case has a loop of its own, as an app does.
 */
export async function microsecondsEach(cases) {
  const runs = Object.entries(cases).map(([name, each]) => {
    let count = 100;
    while (time(each, count) < ROUND_MS / 2 || time(each, count) < ROUND_MS / 2) count *= 2;
    return { name, each, count, times: [] };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { each, count, times } of runs) {
      await nextTask();
      times.push((time(each, count) * 1000) / count);
    }
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, times.sort((a, b) => a - b)[ROUNDS >> 1]]));
}
