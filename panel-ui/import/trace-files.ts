import { batch, signal } from '@preact/signals';
import type { SideName } from '../../trace/compare/comparison.ts';
import { readTrace } from '../../trace/file/read-trace.ts';
import { messageOf } from '../../trace/source/failure.ts';
import type { TraceStore } from '../../trace/store/trace-store.ts';
import { rest } from '../state/rest.ts';

export interface OpenedFile {
  readonly name: string;
  readonly store: TraceStore;
  readonly hasExcerpts: boolean;
}

const REST_EVERY_MS = 50;

/** The file that the panel shows in place of the live recording, which goes on meanwhile. */
export class TraceFiles {
  readonly shown = signal<OpenedFile | null>(null);
  /** The two files that were last compared. They stay while one of them is on show alone. */
  readonly pair = signal<Record<SideName, OpenedFile> | null>(null);
  /** Whether the comparison of `pair` is on show. */
  readonly comparing = signal(false);
  /** Whether it takes in the traffic that libraries keep to themselves. */
  readonly comparesLibrary = signal(false);
  readonly opening = signal<{ name: string; share: number } | null>(null);
  readonly #report: (message: string | null) => void;
  #current: AbortController | undefined;

  constructor(report: (message: string | null) => void) {
    this.#report = report;
  }

  /** Shows a file in place of whatever was on show. Resolves to whether it could. */
  open(file: File): Promise<boolean> {
    return this.#read(file, (opened) => {
      this.shown.value = opened;
      this.pair.value = null;
      this.comparing.value = false;
    });
  }

  /** The file becomes B, and A is the file on show, or the A of the comparison on show. */
  async compare(file: File): Promise<void> {
    await this.#read(file, (b) => {
      const a = this.comparing.value ? this.pair.value!.a : this.shown.value;
      this.shown.value = a ?? b;
      this.pair.value = a && { a, b };
      this.comparing.value = a !== null;
    });
  }

  swap(): void {
    const { a, b } = this.pair.value!;
    this.pair.value = { a: b, b: a };
  }

  showAlone(side: SideName): void {
    batch(() => {
      this.shown.value = this.pair.value![side];
      this.comparing.value = false;
    });
  }

  /** A file that cannot be opened changes nothing. A later one takes over from one that is still opening. */
  async #read(file: File, take: (opened: OpenedFile) => void): Promise<boolean> {
    this.cancel();
    const { signal: stopped } = (this.#current = new AbortController());
    const { name } = file;
    let rested = performance.now();
    this.#report(null);
    this.opening.value = { name, share: 0 };
    try {
      const { trace, store } = await readTrace(file, async (share) => {
        stopped.throwIfAborted();
        if (performance.now() - rested < REST_EVERY_MS) return;
        this.opening.value = { name, share };
        await rest();
        rested = performance.now();
      });
      stopped.throwIfAborted();
      batch(() => take({ name, store, hasExcerpts: trace.sites.some(({ excerpt }) => excerpt) }));
      return true;
    } catch (error) {
      if (!stopped.aborted) this.#report(`Could not open ${name}. ${messageOf(error)}`);
      return false;
    } finally {
      if (!stopped.aborted) this.opening.value = null;
    }
  }

  cancel(): void {
    this.#current?.abort();
    this.opening.value = null;
  }
}
