import { signal } from '@preact/signals';
import { narrowSource } from '../../trace/export/narrow-source.ts';
import { messageOf } from '../../trace/source/failure.ts';
import type { TraceSource } from '../../trace/store/records.ts';
import { toTrace } from '../../trace/store/to-trace.ts';
import type { PanelState } from '../state/panel-state.ts';
import { rest } from '../state/rest.ts';
import { copyText } from '../widgets/copy-text.ts';
import { download } from './download.ts';
import { type Format, MARKDOWN } from './formats.ts';
import { traceFileName } from './trace-file-name.ts';

export interface ExportChoices {
  /** Only what passes the filter and lies in the time range. */
  readonly narrowed?: boolean;
  readonly note?: string;
  readonly excerpts?: boolean;
}

/** Saves the trace on show. */
export class Exporter {
  readonly busy = signal(false);
  /** Once hidden, a key stays hidden in every export from this panel, the one-click one too. */
  readonly hiddenKeys = signal<ReadonlySet<string>>(new Set());
  readonly #state: PanelState;

  constructor(state: PanelState) {
    this.#state = state;
  }

  /** A file keeps the excerpts that it came with. */
  get keepsExcerpts(): boolean {
    return this.#state.files.shown.value?.hasExcerpts ?? false;
  }

  sourceFor(narrowed: boolean): Omit<TraceSource, 'watch'> {
    const { source, filter, range } = this.#state;
    return narrowed ? narrowSource(source.peek(), filter.peek(), range.peek()) : source.peek();
  }

  save(format: Format, choices: ExportChoices = {}): Promise<void> {
    const page = this.#state.source.peek().contexts.find(({ kind }) => kind === 'page');
    return this.#run(format, choices, (blob) =>
      download(blob, `${traceFileName(page?.url, new Date())}.${format.extension}`),
    );
  }

  copySummary(): Promise<void> {
    return this.#run(MARKDOWN, {}, async (blob) => {
      if (!(await copyText(await blob.text()))) throw new Error('the browser refused the clipboard');
    });
  }

  async #run(format: Format, choices: ExportChoices, use: (blob: Blob) => unknown): Promise<void> {
    if (this.busy.value) return;
    const { host, notice } = this.#state;
    const { narrowed = false, note, excerpts = this.keepsExcerpts } = choices;
    const recorded = this.#state.files.shown.value ? undefined : host.recording?.store;
    this.busy.value = true;
    notice.value = null;
    try {
      await Promise.all([recorded?.settled(), rest()]);
      const trace = toTrace(this.sourceFor(narrowed), { note, excerpts, hiddenKeys: this.hiddenKeys.value });
      await use(await format.write(trace, host));
    } catch (error) {
      notice.value = `The trace could not be exported: ${messageOf(error)}.`;
    }
    this.busy.value = false;
  }
}
