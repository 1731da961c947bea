import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TraceSource } from '../../trace/store/records.ts';
import { publishCount } from '../../trace/store/thinned-runs.ts';
import { plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import type { Exporter } from './exporter.ts';
import { FORMATS } from './formats.ts';
import { KeyPicker } from './key-picker.tsx';

export function ExportDialog({
  state,
  exporter,
  onClose,
}: {
  state: PanelState;
  exporter: Exporter;
  onClose: () => void;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  const canNarrow = !!(state.filter.value ?? state.range.value);
  // The library switch hides by default, so it is no sign that the user wants a part.
  const [narrowed, setNarrowed] = useState(!!(state.question.value ?? state.range.value));
  const [whole, part] = useMemo(
    () =>
      [false, canNarrow].map((each) => {
        const { publishes, thinned } = exporter.sourceFor(each);
        return { publishes: publishes.slice(), thinned };
      }),
    [exporter, canNarrow],
  );
  useLayoutEffect(() => dialog.current!.showModal(), []);

  const onSubmit = (event: Event) => {
    const fields = new FormData(event.currentTarget as HTMLFormElement);
    const note = (fields.get('note') as string).trim();
    void exporter.save(FORMATS[Number(fields.get('format'))]!, {
      narrowed,
      note,
      excerpts: fields.has('excerpts'),
    });
  };
  const count = (source: Pick<TraceSource, 'publishes' | 'thinned'>) => (
    <span class="muted">{plural(publishCount(source), 'publish', 'publishes')}</span>
  );
  return (
    // DevTools opens its drawer on an Escape that reaches the document.
    <dialog
      ref={dialog}
      class="export-dialog"
      aria-label="Export with options"
      onClose={onClose}
      onKeyDown={(event) => event.stopPropagation()}
    >
      <form method="dialog" onSubmit={onSubmit}>
        <div class="export-fields">
          <h2>Export with options</h2>
          <div role="radiogroup" aria-label="What to export">
            <label class="check">
              <input type="radio" name="scope" checked={!narrowed} onChange={() => setNarrowed(false)} />
              Everything {count(whole!)}
            </label>
            <label class="check">
              <input
                type="radio"
                name="scope"
                disabled={!canNarrow}
                checked={narrowed}
                onChange={() => setNarrowed(true)}
              />
              {state.focus.value ? 'What is on show' : 'The filter and time range'}, with causes{' '}
              {canNarrow && count(part!)}
            </label>
          </div>
          <label class="check">
            <input type="checkbox" name="excerpts" defaultChecked={exporter.keepsExcerpts} />
            Include source code around each site
          </label>
          <textarea
            name="note"
            rows={2}
            aria-label="Note"
            placeholder="Note: what you did, and what you expected"
            defaultValue={state.source.value.note ?? ''}
          />
          <KeyPicker publishes={(narrowed ? part! : whole!).publishes} hidden={exporter.hiddenKeys} />
        </div>
        <div class="export-actions">
          <select name="format" aria-label="Format">
            {FORMATS.map(({ label }, at) => (
              <option key={label} value={at}>
                {label}
              </option>
            ))}
          </select>
          <button type="button" class="button" onClick={() => dialog.current!.close()}>
            Cancel
          </button>
          <button class="button primary">Save</button>
        </div>
      </form>
    </dialog>
  );
}
