import type { SubscriptionRecord, ThinnedCallsRecord, ThinnedRunRecord } from './records.ts';

/** Merged runs stay short and without a pause, so that a rate can still be read from them. */
const MAX_SPAN_MS = 1000;
const MAX_GAP_MS = 250;

/** Whole milliseconds, so that a file's rounding does not change what is merged when it is written again. */
const follows = (earlier: ThinnedRunRecord, later: ThinnedRunRecord): boolean =>
  Math.round(later.start - earlier.end) <= MAX_GAP_MS &&
  Math.round(later.end - earlier.start) <= MAX_SPAN_MS &&
  earlier.blind === later.blind;

/** Joins the neighbouring runs of each event on each bus, a library's apart. Takes and gives them by start. */
export function mergeRuns(runs: readonly ThinnedRunRecord[]): ThinnedRunRecord[] {
  const groups: ThinnedRunRecord[][] = [];
  const latest = new Map<string, ThinnedRunRecord[]>();
  for (const run of runs) {
    const key = `${run.bus.id} ${run.event.id} ${run.library === true}`;
    const group = latest.get(key);
    if (group && follows({ ...group[0]!, end: group.at(-1)!.end }, run)) {
      group.push(run);
      continue;
    }
    const next = [run];
    groups.push(next);
    latest.set(key, next);
  }
  return groups.map(joined);
}

function joined(runs: readonly ThinnedRunRecord[]): ThinnedRunRecord {
  const whole = { ...runs[0]!, count: 0, unheard: 0 };
  const calls = new Map<SubscriptionRecord, ThinnedCallsRecord>();
  for (const run of runs) {
    whole.end = Math.max(whole.end, run.end);
    whole.count += run.count;
    whole.unheard += run.unheard;
    whole.severalBuses ||= run.severalBuses;
    for (const { subscription, count, duration, selfTime } of run.calls) {
      const before = calls.get(subscription) ?? { count: 0, duration: 0, selfTime: 0 };
      calls.set(subscription, {
        subscription,
        count: before.count + count,
        duration: before.duration + duration,
        selfTime: before.selfTime + selfTime,
      });
    }
  }
  return { ...whole, calls: [...calls.values()] };
}
