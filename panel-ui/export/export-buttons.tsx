import { useMemo, useState } from 'preact/hooks';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';
import { openMenu } from '../widgets/menu.tsx';
import { ExportDialog } from './export-dialog.tsx';
import { Exporter } from './exporter.ts';
import { FORMATS, JSON_FORMAT } from './formats.ts';

export function ExportButtons({ state }: { state: PanelState }) {
  const exporter = useMemo(() => new Exporter(state), [state]);
  const [asking, setAsking] = useState(false);
  const busy = exporter.busy.value;
  const showMenu = (event: Event) =>
    openMenu(state.menu, event, 'Export', [
      { label: 'Export with options…', run: () => setAsking(true) },
      ...FORMATS.slice(1).map((format, at) => ({
        label: format.label,
        startsGroup: at === 0,
        run: () => void exporter.save(format),
      })),
      { label: 'Copy Markdown summary', startsGroup: true, run: () => void exporter.copySummary() },
    ]);
  return (
    <>
      <button
        type="button"
        class="tool file-tool"
        aria-label="Export trace"
        aria-disabled={busy}
        title="Download the whole trace as JSON"
        onClick={() => void exporter.save(JSON_FORMAT)}
      >
        <Icon name="download" />
        <span>{busy ? 'Exporting…' : 'Export trace'}</span>
      </button>
      <button
        type="button"
        class="tool"
        aria-label="More export options"
        title="More export options"
        aria-haspopup="menu"
        onClick={showMenu}
      >
        <Icon name="more" />
      </button>
      {asking && <ExportDialog state={state} exporter={exporter} onClose={() => setAsking(false)} />}
    </>
  );
}
