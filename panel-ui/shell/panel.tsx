import { useId, useRef } from 'preact/hooks';
import type { PanelState, TabId } from '../state/panel-state.ts';
import { Notices } from './notices.tsx';
import { StatusBar } from './status-bar.tsx';
import { Tabs } from './tabs.tsx';
import { Toolbar } from './toolbar.tsx';
import { VIEWS } from './views.ts';

export function Panel({ state }: { state: PanelState }) {
  const id = useId();
  const root = useRef<HTMLDivElement>(null);
  const current = state.tab.value;
  const visited = useRef(new Set<TabId>()).current.add(current);
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'f' || !(event.ctrlKey || event.metaKey) || event.shiftKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    const filter = root.current!.querySelector<HTMLInputElement>('.filter-box input')!;
    filter.focus();
    filter.select();
  };
  return (
    <div ref={root} class="pubscope" data-theme={state.host.theme.value} onKeyDown={onKeyDown}>
      <div class="bars">
        <Toolbar state={state} />
        <Tabs state={state} id={id} />
      </div>
      <Notices state={state} />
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
      <StatusBar state={state} />
    </div>
  );
}
