import type { PanelState } from '../state/panel-state.ts';
import { VIEWS } from './views.ts';

export function Tabs({ state, id }: { state: PanelState; id: string }) {
  const current = state.tab.value;
  const onKeyDown = (event: KeyboardEvent) => {
    const at = VIEWS.findIndex((view) => view.id === current);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + VIEWS.length) % VIEWS.length;
    state.tab.value = VIEWS[index]!.id;
    (event.currentTarget as HTMLElement).querySelectorAll('button')[index]!.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
      {VIEWS.map((view) => (
        <button
          key={view.id}
          id={`${id}-${view.id}`}
          type="button"
          role="tab"
          aria-selected={view.id === current}
          aria-controls={`${id}-${view.id}-view`}
          tabIndex={view.id === current ? 0 : -1}
          onClick={() => (state.tab.value = view.id)}
        >
          {view.label}
          {view.Badge && <view.Badge state={state} />}
        </button>
      ))}
    </div>
  );
}
