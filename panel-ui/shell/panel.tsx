import { useSignal } from '@preact/signals';
import { useId, useRef } from 'preact/hooks';
import { ComparisonView } from '../compare/comparison-view.tsx';
import { FileBar, useFileDrop } from '../import/import-controls.tsx';
import { ProgramBar } from '../live/program-bar.tsx';
import { SiteBar } from '../site/site-controls.tsx';
import type { PanelState, TabId } from '../state/panel-state.ts';
import { Menu } from '../widgets/menu.tsx';
import { CountedNote } from './counted-note.tsx';
import { InteractionChip } from './interaction-chip.tsx';
import { Notices } from './notices.tsx';
import { UnopenedSource } from './unopened-source.tsx';
import { MutedEvents, SettingsPane } from './settings-pane.tsx';
import { StatusBar } from './status-bar.tsx';
import { Tabs } from './tabs.tsx';
import { Toolbar } from './toolbar.tsx';
import { UndecidedNote } from './undecided-note.tsx';
import { VIEWS } from './views.ts';

/** `fillsPage` is false inside an app's own page, which has its own main landmark and heading. */
export function Panel({ state, fillsPage }: { state: PanelState; fillsPage: boolean }) {
  const id = useId();
  const root = useRef<HTMLDivElement>(null);
  const drop = useFileDrop(state);
  const settingsOpen = useSignal(false);
  const current = state.tab.value;
  const visited = useRef(new Set<TabId>()).current.add(current);
  // The Network panel's keys.
  const shortcuts: Record<string, () => void> = {
    f() {
      const filter = root.current!.querySelector<HTMLInputElement>('.filter-box input')!;
      filter.focus();
      filter.select();
    },
    // With a file on show, these stay the browser's.
    ...(state.live && {
      e: () => state.setPaused(!state.live?.paused),
      l: () => state.live?.clear(),
    }),
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const shortcut =
      (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && shortcuts[event.key];
    if (!shortcut) return;
    event.preventDefault();
    event.stopPropagation();
    shortcut();
  };
  return (
    <div
      ref={root}
      class="pubscope"
      role={fillsPage ? 'main' : 'group'}
      aria-label="Pubscope"
      data-theme={state.host.theme.value}
      onKeyDown={onKeyDown}
      {...drop}
    >
      {fillsPage && <h1 class="unseen">Pubscope</h1>}
      <div class="bars">
        <Toolbar state={state} settingsOpen={settingsOpen} />
        <Tabs state={state} id={id} />
      </div>
      {state.host.program && !state.files.shown.value && <ProgramBar program={state.host.program} />}
      <SiteBar state={state} />
      <InteractionChip state={state} />
      {settingsOpen.value && <SettingsPane state={state} />}
      <MutedEvents state={state} />
      <FileBar state={state} />
      <Notices state={state} />
      <UnopenedSource state={state} />
      {state.files.comparing.value && <ComparisonView state={state} />}
      {VIEWS.map(({ id: view, Content }) => (
        <div
          key={view}
          id={`${id}-${view}-view`}
          class="view"
          role="tabpanel"
          aria-labelledby={`${id}-${view}`}
          hidden={view !== current}
        >
          {visited.has(view) && <Content state={state} />}
        </div>
      ))}
      <CountedNote state={state} />
      <UndecidedNote state={state} />
      <StatusBar state={state} />
      <Menu menu={state.menu} />
    </div>
  );
}
