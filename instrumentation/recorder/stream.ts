/** Sends the buffer to its readers, each at its own pace. */
import type { Endpoint } from '../../trace/wire/protocol.ts';
import { buffer, isDraftFull, seal, trim } from './buffer.ts';
import { now } from './clock.ts';
import { counts, draftSubscription, SOURCE, takeDraft } from './draft.ts';
import { isIgnored, settings } from './settings.ts';
import { liveSubscriptions } from './subscription.ts';

interface Reader {
  readonly reply: (batch: string) => void;
  sent: number;
  acked: number;
  /** It has not seen every change to the subscriptions or the settings, and needs a snapshot. */
  stale: boolean;
  muted: readonly string[];
}

/** Characters that a reader may leave unacknowledged. The rest waits in the buffer, or is dropped from it. */
const WINDOW = 32_000_000;
const FLUSH_DELAY = 50;
const SNAPSHOT_SIZE = 500_000;

const readers = new Map<string, Reader>();
const setTimer = /* @__PURE__ */ (() => setTimeout)();
let flushDue = false;
let leavingUntil = 0;

/** Call when the draft has grown. With no reader there is no timer, so a Node process is free to exit. */
export function changed(): void {
  if (isDraftFull()) flush();
  else if (readers.size && !flushDue) {
    flushDue = true;
    if (leavingUntil && now() < leavingUntil) queueMicrotask(flush);
    else setTimer(flush, FLUSH_DELAY);
  }
}

export function flush(): void {
  flushDue = false;
  seal();
  for (const reader of readers.values()) send(reader, WINDOW);
  trim();
}

/** No timer fires once the page is gone, and the handlers that run after this one may still publish. */
function leave(): void {
  leavingUntil = now() + 5e6;
  flush();
}

/** Tells the readers of new settings. */
export function refresh(): void {
  settings.revision++;
  for (const reader of readers.values()) reader.stale = true;
  flush();
}

/** Empties the page's buffer. Live subscriptions stay known, and a panel keeps what it already has. */
export function clearTrace(): void {
  flush();
  trim(true);
  counts.cleared = counts.total;
}

function send(reader: Reader, window: number): void {
  let next = buffer.length;
  while (next && buffer[next - 1]![2] > reader.sent) next--;
  for (const [text, start, seq] of buffer.slice(next)) {
    if (reader.sent - reader.acked > window) return;
    if (start > reader.sent) {
      reader.stale = true;
      reader.acked += start - reader.sent;
    }
    reader.sent = seq;
    reader.reply(text);
  }
  if (!reader.stale || counts.size) return;
  reader.stale = false;
  const live: number[] = [];
  for (const subscription of liveSubscriptions) {
    if (isIgnored(subscription.row[2])) continue;
    live.push(subscription.row[0]);
    draftSubscription(subscription);
    if (counts.size > SNAPSHOT_SIZE) reader.reply(takeDraft(0));
  }
  reader.reply(takeDraft(0, live));
}

export const endpoint: Endpoint = (command, reply) => {
  const reader = readers.get(command.reader);
  const from = (seq: number, muted: readonly string[]): Reader => ({
    reply,
    sent: seq,
    acked: seq,
    stale: true,
    muted,
  });
  switch (command.type) {
    case 'read':
      flush();
      return send(from(0, []), Infinity);
    case 'ack':
      if (!reader || command.source !== SOURCE) return;
      reader.acked = Math.max(reader.acked, command.seq);
      if (reader.stale) return flush();
      return send(reader, WINDOW);
    case 'start':
      readers.set(command.reader, from(command.cursors[SOURCE] ?? 0, command.muted));
      // Entering the back/forward cache from another site loses what is sent on `pagehide`.
      if (globalThis.document)
        for (const type of ['beforeunload', 'pagehide']) listen(globalThis, type, leave);
      break;
    case 'mute':
      if (reader) reader.muted = command.muted;
      break;
    case 'stop':
      readers.delete(command.reader);
      break;
    case 'flush':
      return flush();
  }
  settings.muted = [...readers.values()].flatMap(({ muted }) => muted);
  settings.revision++;
  flush();
};

/** Through the prototype, so that a traced `window` or `document` does not record the tracer. */
export const listen = (target: object, type: string, listener: (event: never) => void): void =>
  EventTarget.prototype.addEventListener.call(target, type, listener as EventListener, true);
