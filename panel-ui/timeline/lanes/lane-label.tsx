import { formatCount } from '../../../trace/text/format.ts';
import { busName, eventName } from '../../../trace/text/labels.ts';
import { hasSeveralBuses } from '../../state/bus-numbers.ts';
import { eventMenuItems, isMuted, setMuted } from '../../state/event-actions.ts';
import { useRevision } from '../../state/use-revision.ts';
import { Icon } from '../../widgets/icon.tsx';
import { openMenu } from '../../widgets/menu.tsx';
import { CutName } from '../names/cut-name.tsx';
import type { TimelineModel } from '../timeline-model.ts';
import type { Lane } from './lane-index.ts';
import { RULER_HEIGHT, type PlacedLane } from './lane-layout.ts';

/** A narrower label has room for the name alone. */
export const MIN_COUNTED_LABEL_PX = 180;
/** The room that timeline.css gives to what shares a label with the name. */
const PADDING_PX = 13;
const MUTE_PX = 22;
const SWATCH_PX = 12;

interface LabelProps {
  readonly model: TimelineModel;
  readonly lane: Lane;
  readonly placed: PlacedLane;
  readonly width: number;
}

export function LaneLabel({ model, lane, placed: { top, height }, width }: LabelProps) {
  const { state, names } = model;
  useRevision(state);
  const { event } = lane;
  const [name, bus] = [eventName(event), busName(event)];
  const current = state.selected.value?.event === event;
  const muted = isMuted(state, event);
  const count = formatCount(lane.all.size + lane.thinned);
  const countPx = names.widthOf(count) + 4 + (lane.thinned > 0 ? SWATCH_PX : 0);
  const beside = width < MIN_COUNTED_LABEL_PX ? 0 : countPx + (state.live ? MUTE_PX : 0);
  const cut = names.fit(event, Math.floor(width - PADDING_PX - beside));
  return (
    <li
      class={current ? 'current' : undefined}
      title={bus ? `${name} on ${bus}` : name}
      style={{ top: `${RULER_HEIGHT + top}px`, height: `${height}px` }}
      onContextMenu={(click) => openMenu(state.menu, click, 'Event', eventMenuItems(state, event))}
    >
      <span class="clip">
        <CutName name={name} cut={cut} />
        {bus && hasSeveralBuses(model.state.source.value) && <span class="muted"> {bus}</span>}
      </span>{' '}
      <span
        class={lane.thinned > 0 ? 'lane-count is-thinned' : 'lane-count'}
        title={
          lane.thinned > 0
            ? `${formatCount(lane.all.size)} kept, ${formatCount(lane.thinned)} thinned`
            : undefined
        }
      >
        {count}
      </span>
      {state.live && (
        <button
          type="button"
          class="lane-mute"
          aria-label={`Mute ${name}`}
          aria-pressed={muted}
          title={muted ? `Capture ${name} again` : `Mute ${name}: stop capturing it in the ${state.subject}`}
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
