import { useSignal } from '@preact/signals';
import { AloneBar } from '../compare/alone-bar.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { FileButton } from './file-button.tsx';

/** Only in the viewer. Beside a recording, a dropped file replaces the one on show. */
const canCompare = ({ host, files }: PanelState): boolean => !host.recording && files.shown.value !== null;

export function ImportButton({ state }: { state: PanelState }) {
  const compares = canCompare(state);
  return (
    <>
      <FileButton
        icon="upload"
        label="Import trace"
        title={
          compares ? 'Open a trace file in place of this one' : 'Open a trace file, or drop one on the panel'
        }
        onFile={(file) => void state.files.open(file)}
      />
      {compares && (
        <FileButton
          icon="compare"
          label="Compare"
          title="Compare this trace with another file, or drop one here"
          onFile={(file) => void state.files.compare(file)}
        />
      )}
    </>
  );
}

async function takeDropped(state: PanelState, [first, second]: FileList): Promise<void> {
  const { files, host } = state;
  if (!first) return;
  if (second && !host.recording) {
    if (await files.open(first)) await files.compare(second);
  } else if (canCompare(state)) await files.compare(first);
  else await files.open(first);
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
  const action = canCompare(state) ? 'compare' : 'open';
  return {
    'data-dropping': over.value ? action : undefined,
    onDragOver: (event: DragEvent) => take(event, true),
    onDragLeave: (event: DragEvent) => take(event, false),
    onDrop(event: DragEvent) {
      if (take(event, false)) void takeDropped(state, event.dataTransfer!.files);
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
  if (files.pair.value) return files.comparing.value ? null : <AloneBar files={files} />;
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
