import { useRef, useState } from 'preact/hooks';
import type { Recording } from '../../trace/wire/recording.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';
import { downloadTrace } from '../export/download-trace.ts';

export function Toolbar({ state }: { state: PanelState }) {
  const recording = state.live;
  return (
    <div class="toolbar" role="group" aria-label="Trace controls">
      {recording && <RecordControls state={state} recording={recording} />}
      <FilterBox state={state} />
      {recording && (
        <label class="check" title="Keep the trace when the page reloads or navigates">
          <input
            type="checkbox"
            defaultChecked={recording.preserveLog}
            onChange={(event) => (recording.preserveLog = event.currentTarget.checked)}
          />
          Preserve log
        </label>
      )}
      <ExportButton state={state} />
    </div>
  );
}

function RecordControls({ state, recording }: { state: PanelState; recording: Recording }) {
  useRevision(state);
  const { paused } = recording;
  return (
    <>
      <button
        type="button"
        class="tool"
        aria-label="Record"
        aria-pressed={!paused}
        title={paused ? 'Resume recording' : 'Pause recording'}
        onClick={() => state.setPaused(!paused)}
      >
        <Icon name={paused ? 'record' : 'stop'} />
      </button>
      <IconButton icon="clear" label="Clear" onClick={() => recording.clear()} />
      <span class="toolbar-divider" />
    </>
  );
}

function FilterBox({ state: { filterText } }: { state: PanelState }) {
  const input = useRef<HTMLInputElement>(null);
  const clear = () => {
    filterText.value = '';
    input.current!.focus();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'Escape' || !filterText.value) return;
    // DevTools opens its drawer on an Escape that reaches the document.
    event.stopPropagation();
    clear();
  };
  return (
    <div class="filter-box">
      <Icon name="filter" />
      <input
        ref={input}
        type="text"
        aria-label="Filter"
        placeholder="Filter"
        title="Filter by event, bus, publisher, subscriber or file"
        spellcheck={false}
        autocomplete="off"
        value={filterText.value}
        onInput={(event) => (filterText.value = event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {filterText.value && <IconButton icon="close" label="Empty the filter" onClick={clear} />}
    </div>
  );
}

function ExportButton({ state }: { state: PanelState }) {
  const [busy, setBusy] = useState(false);
  const onClick = async () => {
    if (busy) return;
    setBusy(true);
    state.notice.value = null;
    try {
      await downloadTrace(state);
    } catch (error) {
      state.notice.value = `The trace could not be exported: ${String(error)}`;
    }
    setBusy(false);
  };
  return (
    <button
      type="button"
      class="tool export"
      aria-label="Export trace"
      aria-disabled={busy}
      title="Download the whole trace as JSON"
      onClick={() => void onClick()}
    >
      <Icon name="download" />
      <span>{busy ? 'Exporting…' : 'Export trace'}</span>
    </button>
  );
}
