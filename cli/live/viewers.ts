import type { ServerResponse } from 'node:http';
import type { Preferences } from '../../trace/wire/protocol.ts';
import type { FeedLog } from './feed-log.ts';

interface Viewer {
  readonly response: ServerResponse;
  preferences?: Preferences;
}

export interface ViewerEvents {
  /** What the viewers that are here want, taken together. */
  preferencesChanged(preferences: Preferences): void;
  /** A viewer has passed over batches that were dropped. */
  missedBatches(): void;
}

const MAX_VIEWERS = 32;
/** However steadily a slow viewer reads. */
const MAX_WAIT_MS = 30_000;

/** The pages that follow the log, each at its own pace. */
export class Viewers {
  readonly #log: FeedLog;
  readonly #events: ViewerEvents;
  readonly #connected = new Map<string, Viewer>();
  #onChange: (() => void) | undefined;
  /** Until when a page that is on its way is worth waiting for. */
  #expectedUntil: number | undefined;
  #anyCame = false;

  constructor(log: FeedLog, events: ViewerEvents) {
    this.#log = log;
    this.#events = events;
  }

  get anyCame(): boolean {
    return this.#anyCame;
  }

  get isExpecting(): boolean {
    return this.#expectedFor() > 0;
  }

  get isFull(): boolean {
    return this.#connected.size >= MAX_VIEWERS;
  }

  expectWithin(ms: number): void {
    this.#expectedUntil = performance.now() + Math.max(this.#expectedFor(), ms);
  }

  expectNone(): void {
    this.#expectedUntil = undefined;
    this.#onChange?.();
  }

  /** Writes only while the socket takes it, so a viewer that stalls holds one entry at most. */
  follow(id: string, after: number, response: ServerResponse): void {
    const viewer = { response };
    this.#connected.get(id)?.response.destroy();
    this.#connected.set(id, viewer);
    this.#anyCame = true;
    this.expectNone();

    let position = after;
    let hasMissed = false;
    const write = (): void => {
      while (!response.writableNeedDrain && !response.destroyed) {
        hasMissed ||= this.#log.hasGapAfter(position);
        const entry = this.#log.after(position);
        if (!entry) break;
        position = entry.number;
        response.write(entry.bytes);
      }
      if (hasMissed && !this.#log.after(position)) {
        hasMissed = false;
        this.#events.missedBatches();
      }
    };
    const unwatch = this.#log.watch(write);
    response.on('drain', () => {
      write();
      this.#onChange?.();
    });
    response.on('close', () => {
      unwatch();
      if (this.#connected.get(id) === viewer) this.#connected.delete(id);
      this.#tellPreferences();
      this.#onChange?.();
    });
    write();
  }

  /** They last for as long as the viewer is connected. */
  setPreferences(id: string, preferences: Preferences): void {
    const viewer = this.#connected.get(id);
    if (viewer) viewer.preferences = preferences;
    this.#tellPreferences();
  }

  /**
   * A viewer hangs up once it has read the program's end. Resolves when all have, the expected one included, or
   * once none has read anything for `patienceMs`.
   */
  allServed(patienceMs: number): Promise<void> {
    return new Promise((resolve) => {
      const deadline = performance.now() + MAX_WAIT_MS;
      let timer: NodeJS.Timeout | undefined;
      this.#onChange = () => {
        clearTimeout(timer);
        const wait = this.#connected.size > 0 ? patienceMs : this.#expectedFor();
        // The server keeps the command alive until this has resolved.
        timer = setTimeout(resolve, Math.max(0, Math.min(wait, deadline - performance.now()))).unref();
      };
      this.#onChange();
    });
  }

  #expectedFor(): number {
    return this.#expectedUntil === undefined ? 0 : Math.max(0, this.#expectedUntil - performance.now());
  }

  #tellPreferences(): void {
    const all = [...this.#connected.values()].flatMap(({ preferences }) => preferences ?? []);
    this.#events.preferencesChanged({
      muted: [...new Set(all.flatMap(({ muted }) => muted))],
      thin: all.some(({ thin }) => thin),
      libraries: all.some(({ libraries }) => libraries),
    });
  }
}
