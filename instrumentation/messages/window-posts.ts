/**
 * Follows `postMessage` to this window from those of its origin. Counting will not do here, since
 * `beforeWindowSend` sees neither a call's arguments nor its failure. But Chromium stamps the event as it is posted,
 * so a message belongs to the call that was under way at its `timeStamp`.
 */
import { beforeWindowSend } from '../patch/tap-window-sends.ts';
import { recorder } from '../recorder/recorder.ts';
import { watchMessages } from './receiving.ts';
import { findPossibleSenders, offerAsSender, type PossibleSender } from './window-senders.ts';

const MAX_GROUPS = 1000;
/** Far more readings than one step of the clock takes, unless it stands still. */
const MAX_READINGS = 10_000;

/** Calls in a row with the same possible senders, within one task. */
interface CallGroup {
  readonly senders: readonly PossibleSender[];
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
  /** Oldest first. One with possible senders shares no instant with another. */
  #groups: CallGroup[] = [];
  #matched = 0;

  follow(): void {
    offerAsSender();
    watchMessages(globalThis, (event) => this.#keyOf(event));
    beforeWindowSend(() => this.#noteCall());
  }

  #noteCall(): void {
    if (!recorder.inherited) return;
    const senders = findPossibleSenders();
    const last = this.#groups.at(-1);
    if (last && last.end === undefined && areSame(last.senders, senders)) {
      last.due++;
      return;
    }
    let start = stamp();
    if (last) {
      last.end ??= start;
      if (senders.length + last.senders.length > 0) start = stampAfter(last.end);
    }
    const group: CallGroup = { senders, start, end: undefined, due: 1 };
    this.#groups.push(group);
    if (this.#groups.length > MAX_GROUPS) this.#groups.shift();
    queueMicrotask(() => {
      group.end ??= stamp();
    });
  }

  #keyOf({ source, timeStamp }: MessageEvent): string | undefined {
    const at = this.#groups.findLastIndex(({ start }) => start <= timeStamp);
    const group = this.#groups[at];
    if (!group || group.due === 0 || timeStamp > (group.end ?? Infinity)) return undefined;
    const confirmed = group.senders.filter((sender) => sender.window === source);
    if (confirmed.length === 0) return undefined;
    group.due--;
    // Whatever was posted before it has arrived, or never will.
    this.#groups.splice(0, group.due === 0 ? at + 1 : at);
    this.#matched++;
    const key = `${recorder.draft.source}.${this.#matched}`;
    for (const sender of confirmed) sender.confirm(key);
    return key;
  }
}

const areSame = (some: readonly PossibleSender[], others: readonly PossibleSender[]): boolean =>
  some.length === others.length && some.every(({ identity }, at) => identity === others[at]!.identity);
