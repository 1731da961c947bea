import type { Signal } from '@preact/signals';
import type { Recording } from '../../trace/wire/recording.ts';
import { SiteBarButton } from '../site/site-controls.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { Icon, IconButton } from '../widgets/icon.tsx';
import { ExportButtons } from '../export/export-buttons.tsx';
import { ImportButton } from '../import/import-controls.tsx';
import { FilterBox } from './filter-box.tsx';
import { LibraryCheck } from './library-check.tsx';
import { PreserveLog } from './settings-pane.tsx';

export function Toolbar({ state, settingsOpen }: { state: PanelState; settingsOpen: Signal<boolean> }) {
  const recording = state.live;
  return (
    <div class="toolbar" role="group" aria-label="Trace controls">
      {recording && <RecordControls state={state} recording={recording} />}
      <FilterBox state={state} />
      <LibraryCheck state={state} />
      <PreserveLog state={state} />
      <ImportButton state={state} />
      <ExportButtons state={state} />
      <button
        type="button"
        class="tool"
        aria-label="Settings"
        title="Settings"
        aria-expanded={settingsOpen.value}
        onClick={() => (settingsOpen.value = !settingsOpen.value)}
      >
        <Icon name="settings" />
      </button>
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
      <SiteBarButton state={state} />
      <span class="toolbar-divider" />
    </>
  );
}
