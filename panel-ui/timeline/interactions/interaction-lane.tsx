import { partitionPoint } from '../../../trace/store/by-time.ts';
import { interactionName } from '../../../trace/text/labels.ts';
import { useRevision } from '../../state/use-revision.ts';
import type { EventNames } from '../names/event-names.ts';
import type { TimeScale } from '../time-scale.ts';
import type { TimelineModel } from '../timeline-model.ts';
import type { InteractionGroup } from './interaction-index.ts';
import { interactionHint, totalText } from './interaction-text.ts';

/** Of interactions that lie closer, only the first has a mark. The list has them all. */
const MIN_MARK_PX = 6;
/** A mark's text against a row's, and the room around it, as in interactions.css. */
const FONT_RATIO = 11 / 12;
const PADDING_PX = 8;

interface InteractionMark {
  readonly group: InteractionGroup;
  readonly left: number;
  /** Up to the next mark. */
  readonly room: number;
}

/** The cost follows the width, and not the number of interactions. */
function marksOf(groups: readonly InteractionGroup[], scale: TimeScale): InteractionMark[] {
  const firstFrom = (time: number, low = 0) => partitionPoint(groups, ({ start }) => start < time, low);
  const marks: Omit<InteractionMark, 'room'>[] = [];
  let at = firstFrom(scale.range.start);
  if (at > 0 && groups[at - 1]!.end >= scale.range.start) at--;
  while (at < groups.length && groups[at]!.start <= scale.range.end) {
    const left = Math.max(0, Math.floor(scale.toPx(groups[at]!.start)) - 1);
    marks.push({ group: groups[at]!, left });
    at = firstFrom(scale.toTime(left + 1 + MIN_MARK_PX), at + 1);
  }
  return marks.map((mark, index) => ({
    ...mark,
    room: (marks[index + 1]?.left ?? scale.width) - mark.left - 1,
  }));
}

/** The fullest label that fits. An id tells two clicks apart, where the type and the tag do not. */
function labelOf({ group, room }: InteractionMark, names: EventNames): string {
  const { type, target } = group.interaction;
  const name = interactionName(group.interaction);
  const labels = [`${name} · ${totalText(group)}`, name, target, target.replace(/^[\w-]+(?=[#.])/, ''), type];
  return labels.find((label) => names.widthOf(label) * FONT_RATIO + PADDING_PX <= room) ?? '';
}

function moveFocus(event: KeyboardEvent): void {
  const mark = event.target as HTMLElement;
  const neighbours: Record<string, Element | null> = {
    ArrowLeft: mark.previousElementSibling,
    ArrowRight: mark.nextElementSibling,
  };
  const next = neighbours[event.key];
  if (next instanceof HTMLElement) next.focus();
}

/** A flag for each click, key and submit, above the lanes and on their scale. */
export function InteractionLane({ model, scale }: { model: TimelineModel; scale: TimeScale }) {
  const { state, interactions, list } = model;
  useRevision(state);
  if (interactions.groups.length === 0) return null;
  const chosen = interactions.groupOf(state.interaction.value);
  const marks = marksOf(chosen ? [chosen] : interactions.groups, scale);
  const folded = list.folded.value;
  return (
    <div
      class={chosen ? 'interaction-lane is-narrowed' : 'interaction-lane'}
      role="group"
      aria-label="Interactions"
    >
      <div class="interaction-lane-label">
        <span class="clip">Interactions</span>
        {!chosen && (
          <button
            type="button"
            class="tool"
            aria-label="Fold the list under interactions"
            aria-pressed={folded}
            title="Fold the list: one row for each click, key and submit"
            onClick={() => model.foldInteractions(!folded)}
          >
            Fold
          </button>
        )}
      </div>
      <div class="interaction-marks" style={{ width: `${scale.width}px` }} onKeyDown={moveFocus}>
        {marks.map((mark, at) => (
          <button
            key={mark.group.interaction.id}
            type="button"
            aria-label={`${interactionName(mark.group.interaction)}, ${totalText(mark.group)}`}
            aria-pressed={mark.group === chosen}
            title={interactionHint(mark.group, mark.group === chosen)}
            // One tab stop, not one for each mark.
            tabIndex={at === 0 ? 0 : -1}
            style={{ left: `${mark.left}px`, width: chosen && `${mark.room}px`, maxWidth: `${mark.room}px` }}
            onClick={() => model.toggleInteraction(mark.group.interaction)}
          >
            {labelOf(mark, model.names)}
          </button>
        ))}
      </div>
    </div>
  );
}
