/**
 * Follows `postMessage` to this window from those of its origin. Counting will not do here: a function put around
 * `postMessage` would become the message's `source`, so neither a call's arguments nor its failure can be seen. But
 * Chromium stamps the event as it is posted, so a message belongs to the call that was under way at its `timeStamp`.
 */
import { recorder } from '../recorder/recorder.ts';
import { watchMessages } from './receiving.ts';
import { findSuspects, offerAsSender, type Suspect } from './window-senders.ts';

const MAX_STRETCHES = 1000;
/** Far more readings than one step of the clock takes, unless it stands still. */
const MAX_READINGS = 10_000;

/** Calls in a row with the same suspects, within one task. */
interface Stretch {
  readonly suspects: readonly Suspect[];
  readonly start: number;
  end: number | undefined;
  /** Calls whose message has not arrived. */
  due: number;
}

/** By the clock of events, which fake timers leave alone. */
const stamp = (): number => new Event('').timeStamp;

/** Infinity, which no message has, if the clock stands still. */
function stampAfter(instant: number): number {
  let time = stamp();
  for (let readings = 0; time <= instant && readings < MAX_READINGS; readings++) time = stamp();
  return time > instant ? time : Infinity;
}

export class WindowPosts {
  /** Oldest first. One with suspects shares no instant with another. */
  #stretches: Stretch[] = [];
  #matched = 0;

  follow(): void {
    offerAsSender();
    watchMessages(globalThis, (event) => this.#keyOf(event));
    const noteCall = (): void => this.#noteCall();
    // The engine looks for the trap at each call, finds none, and calls the original with no frame of ours above it.
    const handler = Object.defineProperty({}, 'apply', { get: noteCall });
    Reflect.set(globalThis, 'postMessage', new Proxy(window.postMessage, handler));
  }

  #noteCall(): void {
    if (!recorder.inherited) return;
    const suspects = findSuspects();
    const last = this.#stretches.at(-1);
    if (last && last.end === undefined && areSame(last.suspects, suspects)) {
      last.due++;
      return;
    }
    let start = stamp();
    if (last) {
      last.end ??= start;
      if (suspects.length + last.suspects.length > 0) start = stampAfter(last.end);
    }
    const stretch: Stretch = { suspects, start, end: undefined, due: 1 };
    this.#stretches.push(stretch);
    if (this.#stretches.length > MAX_STRETCHES) this.#stretches.shift();
    queueMicrotask(() => {
      stretch.end ??= stamp();
    });
  }

  #keyOf({ source, timeStamp }: MessageEvent): string | undefined {
    const at = this.#stretches.findLastIndex(({ start }) => start <= timeStamp);
    const stretch = this.#stretches[at];
    if (!stretch || stretch.due === 0 || timeStamp > (stretch.end ?? Infinity)) return undefined;
    const senders = stretch.suspects.filter((suspect) => suspect.window === source);
    if (senders.length === 0) return undefined;
    stretch.due--;
    // Whatever was posted before it has arrived, or never will.
    this.#stretches.splice(0, stretch.due === 0 ? at + 1 : at);
    this.#matched++;
    const key = `${recorder.draft.source}.${this.#matched}`;
    for (const sender of senders) sender.confirm(key);
    return key;
  }
}

const areSame = (some: readonly Suspect[], others: readonly Suspect[]): boolean =>
  some.length === others.length && some.every(({ identity }, at) => identity === others[at]!.identity);
