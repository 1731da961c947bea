const ROUNDS = 45;
const ROUND_MS = 20;
const WARM_UP = 3;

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

function stepsFor(each) {
  let count = 100;
  while (time(each, count) < ROUND_MS / 2 || time(each, count) < ROUND_MS / 2) count *= 2;
  return count;
}

/**
 * The microseconds that one step of each case's `loop(count)` takes, `after()` included, in each of many short
 * rounds in which the cases take turns. Compare two by `medianRatio`. Each case has a loop of its own, as an app does.
 */
export async function microsecondsByRound(cases) {
  // Counted while cold, a round would be so short that the fixed cost of `before` and `after` showed in each step.
  for (const each of Object.values(cases))
    for (let round = 0; round < WARM_UP; round++) time(each, stepsFor(each));
  const runs = Object.entries(cases).map(([name, each]) => ({
    name,
    each,
    count: stepsFor(each),
    times: [],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    // Back and forth, so that no case always inherits the same neighbour's garbage.
    for (const { each, count, times } of round % 2 === 0 ? runs : runs.toReversed()) {
      await nextTask();
      times.push((time(each, count) * 1000) / count);
    }
  }
  return Object.fromEntries(runs.map(({ name, times }) => [name, times]));
}
