/**
 * Sites with no stack. The build marks each call in the app that may publish or subscribe. The first time one does,
 * its frame is learnt from a real stack, so it maps like any other; from then on the mark stands for that frame.
 */
import { recorder } from '../recorder/recorder.ts';
import type { DeepSite, Site, Stack } from '../recorder/records.ts';
import { type RawFrame, rawFrames } from '../recorder/stacks/raw-frames.ts';
import { stackAt } from '../recorder/take-stack.ts';

/** A template's strings are one object for each place in each evaluation of a module, so a hot update starts anew. */
type Mark = TemplateStringsArray;

interface MarkedCall {
  readonly mark: Mark;
  /** A mark serves one record. A call that threw is never ended, and must not lend its site to the next. */
  isClaimed: boolean;
  /** The stack under which it made a record, while its own frame is not yet known. */
  frames: RawFrame[] | undefined;
}

/** Kept by a record that its mark cannot serve. */
const FALLBACK_FRAMES = 10;
/** Enough to reach the app through the tracer and a library. */
const SEARCHED_FRAMES = 60;
const COMPARED_CALLERS = 5;
const NO_ARGUMENTS: readonly never[] = [];

const learntSites = new WeakMap<Mark, DeepSite>();
/** The call under way in each running delivery, and outside any. */
const openCalls = new WeakMap<object, MarkedCall | undefined>();

const scope = (): object => recorder.running ?? recorder;

/** Spread as the call's last argument, so it runs after all the others. */
export function beginCall(mark: Mark): readonly never[] {
  recorder.claimMarkedSite = claimSite;
  openCalls.set(scope(), { mark, isClaimed: false, frames: undefined });
  return NO_ARGUMENTS;
}

/** Called by the function that made the call, with the text of its mark. */
export function endCall(markText: string): void {
  const call = openCalls.get(scope());
  if (!call) return;
  openCalls.set(scope(), undefined);
  if (!call.frames || call.mark[0] !== markText) return;
  try {
    const callers = rawFrames(endCall, 1 + COMPARED_CALLERS).slice(1);
    const frame = frameCalledBy(callers, call.frames);
    const stack = frame === undefined ? undefined : recorder.stacks.intern([frame]);
    if (stack) learntSites.set(call.mark, { take: () => stack });
  } catch {
    // The next call takes a real stack again.
  }
}

function claimSite(site: NonNullable<Site>): Site {
  const call = openCalls.get(scope());
  if (!call) return undefined;
  const learnt = call.isClaimed ? undefined : learntSites.get(call.mark);
  call.isClaimed = true;
  return learnt ?? realSite(site, call);
}

function realSite(site: NonNullable<Site>, call: MarkedCall): DeepSite {
  return {
    take: function take(bus, event): Stack | undefined {
      if (!learntSites.has(call.mark)) call.frames ??= rawFrames(take, SEARCHED_FRAMES);
      return stackAt(site, bus, event, FALLBACK_FRAMES);
    },
  };
}

/** The marked function is at another place in each of the two stacks, but its callers are where they were. */
function frameCalledBy(callers: readonly RawFrame[], frames: readonly RawFrame[]): RawFrame | undefined {
  const wanted = callers.join('\n');
  return frames
    .slice(0, SEARCHED_FRAMES - COMPARED_CALLERS)
    .find((_, at) => frames.slice(at + 1, at + 1 + COMPARED_CALLERS).join('\n') === wanted);
}
