import { formatCount } from '../../../trace/text/format.ts';
import { busName, eventName } from '../../../trace/text/labels.ts';
import { eventMenuItems, isMuted, setMuted } from '../../state/event-actions.ts';
import type { PanelState } from '../../state/panel-state.ts';
import { useRevision } from '../../state/use-revision.ts';
import { Icon } from '../../widgets/icon.tsx';
import { openMenu } from '../../widgets/menu.tsx';
import { RULER_HEIGHT, type PlacedLane } from './lane-layout.ts';

export function LaneLabel({
  state,
  placed: { lane, top, height },
}: {
  state: PanelState;
  placed: PlacedLane;
}) {
  useRevision(state);
  const { event } = lane;
  const [name, bus] = [eventName(event), busName(event)];
  const current = state.selected.value?.event === event;
  const muted = isMuted(state, event);
  return (
    <li
      class={current ? 'current' : undefined}
      title={bus ? `${name} on ${bus}` : name}
      style={{ top: `${RULER_HEIGHT + top}px`, height: `${height}px` }}
      onContextMenu={(click) => openMenu(state.menu, click, 'Event', eventMenuItems(state, event))}
    >
      <span class="clip">
        {name} {bus && <span class="muted">{bus}</span>}
      </span>{' '}
      <span
        class={lane.thinned > 0 ? 'lane-count is-thinned' : 'lane-count'}
        title={
          lane.thinned > 0
            ? `${formatCount(lane.all.size)} kept, ${formatCount(lane.thinned)} thinned`
            : undefined
        }
      >
        {formatCount(lane.all.size + lane.thinned)}
      </span>
      {state.live && (
        <button
          type="button"
          class="lane-mute"
          aria-label={`Mute ${name}`}
          aria-pressed={muted}
          title={muted ? `Capture ${name} again` : `Mute ${name}: stop capturing it in the page`}
          // One tab stop, not one for each lane.
          tabIndex={current ? 0 : -1}
          onClick={() => setMuted(state, event.runtimeName, !muted)}
        >
          <Icon name="mute" />
        </button>
      )}
    </li>
  );
}
