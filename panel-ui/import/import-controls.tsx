import { useSignal } from '@preact/signals';
import { useRef } from 'preact/hooks';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';

export function ImportButton({ state }: { state: PanelState }) {
  const input = useRef<HTMLInputElement>(null);
  const onChange = () => {
    const [file] = input.current!.files!;
    // Or the same file could not be chosen twice.
    input.current!.value = '';
    if (file) void state.files.open(file);
  };
  return (
    <>
      <button
        type="button"
        class="tool file-tool import"
        aria-label="Import trace"
        title="Open a trace file, or drop one on the panel"
        onClick={() => input.current!.click()}
      >
        <Icon name="upload" />
        <span>Import trace</span>
      </button>
      <input ref={input} type="file" hidden onChange={onChange} />
    </>
  );
}

/** The handlers for the element that takes a dropped file. */
export function useFileDrop(state: PanelState) {
  const over = useSignal(false);
  const take = (event: DragEvent, stillOver: boolean): boolean => {
    if (!event.dataTransfer?.types.includes('Files')) return false;
    event.preventDefault();
    event.stopPropagation();
    over.value = stillOver;
    return true;
  };
  return {
    'data-dropping': over.value || undefined,
    onDragOver: (event: DragEvent) => take(event, true),
    onDragLeave: (event: DragEvent) => take(event, false),
    onDrop(event: DragEvent) {
      const file = take(event, false) && event.dataTransfer!.files[0];
      if (file) void state.files.open(file);
    },
  };
}

/** Says which file is opening or on show, with its note. */
export function FileBar({ state: { files, host } }: { state: PanelState }) {
  const [opening, shown] = [files.opening.value, files.shown.value];
  if (opening) {
    return (
      <div class="file-bar">
        <span class="clip">Opening {opening.name}</span>
        <progress aria-label={`Opening ${opening.name}`} value={opening.share} />
        <button type="button" class="link" onClick={() => files.cancel()}>
          Cancel
        </button>
      </div>
    );
  }
  if (!shown || (!host.recording && !shown.store.note && shown.name === host.file?.name)) return null;
  const { note } = shown.store;
  return (
    <div class="file-bar" role="group" aria-label="Imported trace">
      {shown.name !== host.file?.name && <strong class="clip">{shown.name}</strong>}
      {note && (
        <p class="file-note" role="note" tabIndex={0}>
          {note}
        </p>
      )}
      {host.recording && (
        <button
          type="button"
          class="link"
          title="The recording has gone on meanwhile"
          onClick={() => (files.shown.value = null)}
        >
          Back to the recording
        </button>
      )}
    </div>
  );
}
