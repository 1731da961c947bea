import { hasError } from '../../../trace/analysis/publish-times.ts';
import type {
  BusRecord,
  EventRecord,
  PublishRecord,
  StoreChange,
  TraceSource,
} from '../../../trace/store/records.ts';

/** How long an event must keep up the pace. */
const MIN_SPAN_MS = 750;
/** Well under any screen's rate, since a traced app may be struggling, and above a timer of 100 ms. */
const MIN_FRAMES_PER_SECOND = 12;
/** Publishes that lie closer are of one frame, even at 240 Hz. */
const SAME_FRAME_MS = 4;
/** A longer silence is no dropped frame: the event has stopped. */
const MAX_GAP_MS = 250;

interface Streak {
  readonly start: number;
  last: number;
  frames: number;
}

const keepsPace = (frames: number, span: number): boolean =>
  span >= MIN_SPAN_MS && frames >= (span / 1000) * MIN_FRAMES_PER_SECOND;

/** A busy server keeps the same pace, with the very events that its author came to see. */
const hasFrames = ({ context }: BusRecord): boolean => context.kind !== 'node';

/** Whether a publish may be left out of the list. A failure, or what the user set off, never is. */
export const isRoutine = (publish: PublishRecord, everyFrame: ReadonlySet<EventRecord>): boolean =>
  everyFrame.has(publish.event) && !publish.interaction && !hasError(publish);

/** Finds the events that fire every frame. One that has done so counts as such until the trace is cleared. */
export class FrameEvents {
  /** Another object after each change. */
  events: ReadonlySet<EventRecord> = new Set();
  readonly dispose: () => void;
  readonly #source: TraceSource;
  #streaks = new WeakMap<EventRecord, Streak>();

  constructor(source: TraceSource) {
    this.#source = source;
    this.#startOver();
    this.dispose = source.watch((change) => (change.reset ? this.#startOver() : this.#take(change)));
  }

  #startOver(): void {
    this.events = new Set();
    this.#streaks = new WeakMap();
    this.#take({ added: this.#source.publishes, addedRuns: this.#source.thinnedRuns });
  }

  #take({ added, addedRuns }: Pick<StoreChange, 'added' | 'addedRuns'>): void {
    const found = new Set<EventRecord>();
    for (const { event, bus, time, interaction } of added) {
      // A key that is held down repeats as fast as frames do.
      if (interaction || !hasFrames(bus) || this.events.has(event)) continue;
      const { frames, start } = this.#extendStreak(event, time);
      if (keepsPace(frames, time - start)) found.add(event);
    }
    for (const { event, bus, count, start, end } of addedRuns) {
      if (hasFrames(bus) && !this.events.has(event) && keepsPace(count, end - start)) found.add(event);
    }
    if (found.size > 0) this.events = new Set([...this.events, ...found]);
  }

  #extendStreak(event: EventRecord, time: number): Streak {
    let streak = this.#streaks.get(event);
    // One that has been judged begins again, so that a slow start does not count against it for ever.
    if (!streak || time - streak.last > MAX_GAP_MS || streak.last - streak.start >= MIN_SPAN_MS) {
      streak = { start: time, last: time, frames: 0 };
      this.#streaks.set(event, streak);
    } else if (time - streak.last >= SAME_FRAME_MS) {
      streak.last = time;
      streak.frames++;
    }
    return streak;
  }
}
