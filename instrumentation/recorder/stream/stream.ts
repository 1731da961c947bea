import { type Command, type Preferences, SNAPSHOT_SEQ, type Trap } from '../../../trace/wire/protocol.ts';
import type { AppClock } from '../app-clock.ts';
import { now } from '../clock.ts';
import type { Subscription } from '../records.ts';
import type { Settings } from '../settings.ts';
import { BatchBuffer } from './buffer.ts';
import type { Draft } from './draft.ts';
import { listen } from './hub.ts';

type Reply = (batch: string) => void;

interface Reader {
  readonly reply: Reply;
  /** Positions in the stream. */
  sent: number;
  acked: number;
  snapshotAt: number;
  /** It has not seen every change to the subscriptions or the settings. */
  needsSnapshot: boolean;
  preferences: Preferences;
  /** They go with the reader. */
  traps: readonly Trap[];
}

/** Characters that a reader may leave unacknowledged. The rest waits in the buffer, or is dropped from it. */
const WINDOW = 32_000_000;
const SNAPSHOT_SIZE = 500_000;
const FLUSH_DELAY_MS = 50;
/** For how long a page that began to unload may still be going, in microseconds. The user can also stay. */
const LEAVING_TIME = 5_000_000;

// Taken once, so that fake timers installed later do not hold batches back.
const setTimer = /* @__PURE__ */ (() => setTimeout)();

const newReader = (reply: Reply, position: number, preferences: Preferences): Reader => ({
  reply,
  sent: position,
  acked: position,
  snapshotAt: 0,
  needsSnapshot: true,
  preferences,
  traps: [],
});

/** Seals drafts into the buffer, and sends that to its readers, each at its own pace. */
export class Stream {
  /** Adds to the draft what has been held back. */
  beforeReading: (() => void) | undefined;
  /** Set by a host that decides by itself when to send. */
  onChange: (() => void) | undefined;
  /** Whether any reader has set one. */
  hasTraps = false;
  readonly #settings: Settings;
  readonly #clock: AppClock;
  readonly #draft: Draft;
  readonly #buffer: BatchBuffer;
  readonly #liveSubscriptions: ReadonlySet<Subscription>;
  readonly #readers = new Map<string, Reader>();
  #isFlushDue = false;
  #leavingUntil: number | undefined;

  constructor(
    settings: Settings,
    clock: AppClock,
    draft: Draft,
    liveSubscriptions: ReadonlySet<Subscription>,
  ) {
    this.#settings = settings;
    this.#clock = clock;
    this.#draft = draft;
    this.#buffer = new BatchBuffer(settings, draft);
    this.#liveSubscriptions = liveSubscriptions;
  }

  /** With no reader there is no timer, so a Node process is free to exit. */
  draftChanged(): void {
    if (this.#buffer.isDraftFull) this.sealAndSend();
    if (this.onChange) this.onChange();
    else if (this.#readers.size > 0 && !this.#isFlushDue) this.#flushSoon();
  }

  flush(): void {
    this.#isFlushDue = false;
    this.beforeReading?.();
    this.sealAndSend();
  }

  announceSettings(): void {
    for (const reader of this.#readers.values()) reader.needsSnapshot = true;
    this.flush();
  }

  clear(): void {
    this.flush();
    this.#buffer.clear();
    this.#draft.cleared = this.#draft.total;
  }

  obey(command: Command, reply: Reply): void {
    const reader = this.#readers.get(command.reader);
    switch (command.type) {
      case 'start':
        this.#readers.set(
          command.reader,
          newReader(reply, command.cursors[this.#draft.source] ?? 0, command),
        );
        // A reader starts again whenever a new source appears.
        if (reader) this.#readers.get(command.reader)!.traps = reader.traps;
        this.#watchForLeaving();
        this.#readersChanged();
        break;
      case 'mute':
        if (reader) reader.preferences = command;
        this.#readersChanged();
        break;
      case 'trap':
        if (reader) reader.traps = [...reader.traps, command.trap];
        this.#trapsChanged();
        break;
      case 'stop':
        this.#readers.delete(command.reader);
        this.#readersChanged();
        break;
      case 'ack':
        if (reader && command.source === this.#draft.source) this.#acknowledge(reader, command);
        break;
      case 'flush':
        this.flush();
        break;
      case 'read':
        this.flush();
        this.#send(newReader(reply, 0, { muted: [] }), Infinity);
        break;
    }
  }

  /** The traps that are set for this publish. Each is sprung once. */
  takeTraps(bus: string, event: string): Trap[] {
    const isFor = (trap: Trap): boolean => trap.bus === bus && trap.event === event;
    const sprung: Trap[] = [];
    for (const reader of this.#readers.values()) {
      sprung.push(...reader.traps.filter(isFor));
      reader.traps = reader.traps.filter((trap) => !isFor(trap));
    }
    this.#trapsChanged();
    return sprung;
  }

  #trapsChanged(): void {
    this.hasTraps = [...this.#readers.values()].some(({ traps }) => traps.length > 0);
  }

  sealAndSend(): void {
    this.#clock.stoppedFor(() => {
      this.#buffer.sealDraft();
      for (const reader of this.#readers.values()) this.#send(reader, WINDOW);
      this.#buffer.trim();
    });
  }

  #flushSoon(): void {
    this.#isFlushDue = true;
    const isLeaving = this.#leavingUntil !== undefined && now() < this.#leavingUntil;
    if (isLeaving) queueMicrotask(() => this.flush());
    else setTimer(() => this.flush(), FLUSH_DELAY_MS);
  }

  /** No timer fires once the page is gone, and the handlers that run after this one may still publish. */
  readonly #leave = (): void => {
    this.#leavingUntil = now() + LEAVING_TIME;
    this.flush();
  };

  #watchForLeaving(): void {
    if (!globalThis.document) return;
    // Entering the back/forward cache from another site loses what is sent on `pagehide`.
    listen(globalThis, 'beforeunload', this.#leave);
    listen(globalThis, 'pagehide', this.#leave);
  }

  #readersChanged(): void {
    const settings = this.#settings;
    const preferences = Array.from(this.#readers.values(), (reader) => reader.preferences);
    this.#trapsChanged();
    const { thins, countsLibraries } = settings;
    settings.muted = preferences.flatMap(({ muted }) => muted);
    settings.thinForReader = preferences.some(({ thin }) => thin);
    settings.librariesForReader = preferences.some(({ libraries }) => libraries);
    settings.revise();
    if (settings.thins === thins && settings.countsLibraries === countsLibraries) this.flush();
    else this.announceSettings();
  }

  #acknowledge(reader: Reader, { seq, needsSnapshot }: Extract<Command, { type: 'ack' }>): void {
    reader.acked = Math.max(reader.acked, seq);
    // A snapshot that was sent after this batch is still on its way.
    if (needsSnapshot && seq > reader.snapshotAt) reader.needsSnapshot = true;
    if (reader.needsSnapshot) this.flush();
    else this.#send(reader, WINDOW);
  }

  #send(reader: Reader, window: number): void {
    for (const { text, start, seq } of this.#buffer.after(reader.sent)) {
      // A reader that acknowledges at once has had this one sent from inside its reply.
      if (seq <= reader.sent) continue;
      if (reader.sent - reader.acked > window) return;
      const missed = start - reader.sent;
      if (missed > 0) {
        reader.needsSnapshot = true;
        reader.acked += missed;
      }
      reader.sent = seq;
      reader.reply(text);
    }
    // A snapshot is written with the draft, so that has to be empty.
    if (reader.needsSnapshot && this.#draft.size === 0) this.#sendSnapshot(reader);
  }

  #sendSnapshot(reader: Reader): void {
    reader.needsSnapshot = false;
    const start = (reader.snapshotAt = this.#buffer.seq);
    const draft = this.#draft;
    const live: number[] = [];
    for (const subscription of this.#liveSubscriptions) {
      if (!this.#settings.isIgnored(subscription.event)) draft.addSubscription(subscription);
      // One that was reported before its event was switched off has not ended.
      if (subscription.draftedIn !== undefined) live.push(subscription.id);
      if (draft.size > SNAPSHOT_SIZE) reader.reply(draft.take(start, SNAPSHOT_SEQ));
    }
    reader.reply(draft.take(start, SNAPSHOT_SEQ, live));
  }
}
