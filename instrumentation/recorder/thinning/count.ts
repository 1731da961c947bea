/** Counts thinned publishes, and their calls, into the runs of the draft. */
import { recorder } from '../recorder.ts';
import type { Bus, Delivery, Publish, ThinnedRun, Undecided } from '../records.ts';

/** So that a lane can show where they were. In microseconds. */
export const RUN_LENGTH = 1_000_000;

const THINNED = { state: 'thinned' } as const;

export function countAsThinned(publish: Publish, { deliveries, cause }: Undecided): void {
  publish.fate = THINNED;
  if (publish.owner === 'library') return recorder.ownership!.countLibrarys(publish, cause);
  const run = runFor(publish);
  recorder.draft.total++;
  recorder.draft.thinned++;
  run.count++;
  if (publish.deliveryCount === 0) run.unheard++;
  if (publish.untraced !== undefined) run.blind = true;
  for (const delivery of deliveries) countCall(delivery, run);
}

/** Also for a call that comes after its publish was counted, as a replay does. */
export function countCall(delivery: Delivery, run = runFor(delivery.publish)): void {
  const { state, subscription, duration, selfTime } = delivery;
  if (state === 'filtered' || state === 'skipped') return;
  let calls = run.calls.get(subscription);
  if (!calls) {
    calls = { count: 0, duration: 0, selfTime: 0 };
    recorder.draft.addCalls(run, subscription, calls);
  }
  calls.count++;
  calls.duration += duration;
  calls.selfTime += selfTime;
}

function runFor({ bus, event, time, heat }: Publish): ThinnedRun {
  const { draft } = recorder;
  const { run } = heat!;
  if (run && draft.has(run) && Math.abs(time - run.start) < RUN_LENGTH) {
    run.start = Math.min(run.start, time);
    run.end = Math.max(run.end, time);
    if (bus !== run.bus) run.severalBuses = true;
    return run;
  }
  heat!.run = newRun(bus, event, time);
  return heat!.run;
}

/** It is in the draft, and has counted nothing yet. */
export function newRun(bus: Bus, event: string, time: number): ThinnedRun {
  const run: ThinnedRun = {
    bus,
    event,
    start: time,
    end: time,
    count: 0,
    unheard: 0,
    severalBuses: false,
    blind: false,
    calls: new Map(),
    draftedIn: undefined,
  };
  recorder.draft.addRun(run);
  return run;
}
