import { signal } from '@preact/signals';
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
  readonly opening = signal<{ name: string; share: number } | null>(null);
  readonly #report: (message: string | null) => void;
  #current: AbortController | undefined;

  constructor(report: (message: string | null) => void) {
    this.#report = report;
  }

  /** A file that cannot be opened changes nothing. A later one takes over from one that is still opening. */
  async open(file: File): Promise<void> {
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
      if (!stopped.aborted)
        this.shown.value = { name, store, hasExcerpts: trace.sites.some(({ excerpt }) => excerpt) };
    } catch (error) {
      if (!stopped.aborted) this.#report(`Could not open ${name}. ${messageOf(error)}`);
    }
    if (!stopped.aborted) this.opening.value = null;
  }

  cancel(): void {
    this.#current?.abort();
    this.opening.value = null;
  }
}
