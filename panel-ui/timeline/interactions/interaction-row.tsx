import { FRAME_MS } from '../../../trace/analysis/publish-times.ts';
import type { InteractionRecord } from '../../../trace/store/records.ts';
import { formatClock, formatOffset, plural } from '../../../trace/text/format.ts';
import { interactionName } from '../../../trace/text/labels.ts';
import { useRevision } from '../../state/use-revision.ts';
import { Icon } from '../../widgets/icon.tsx';
import type { ListLayout } from '../list/columns.ts';
import { ROW_HEIGHT } from '../list/publish-row.tsx';
import type { TimelineModel } from '../timeline-model.ts';
import { busyTimeOf } from './interaction-index.ts';
import { interactionHint, summaryText, totalText } from './interaction-text.ts';

interface RowProps {
  readonly id: string;
  readonly interaction: InteractionRecord;
  readonly row: number;
  readonly model: TimelineModel;
  readonly layout: ListLayout;
}

export function InteractionRow({ id, interaction, row, model, layout }: RowProps) {
  const { state, list } = model;
  useRevision(state);
  const group = model.interactions.groupOf(interaction);
  if (!group) return null;
  const name = interactionName(interaction);
  const selected = state.interaction.value === interaction;
  const listed = list.interactions.groupOf(interaction) ?? group;
  const span = layout.columns.filter(({ label }) => label !== 'Time' && label !== 'Total').length;
  const open = list.isOpen(interaction);
  return (
    <div
      id={id}
      role="row"
      class={`list-row interaction-row${model.cursor.value === interaction ? ' at-cursor' : ''}`}
      aria-rowindex={row + 2}
      aria-current={selected}
      style={{ top: `${row * ROW_HEIGHT}px` }}
    >
      {layout.has('Time') && (
        <div role="gridcell" class="numeric muted" title={formatClock(interaction.time)}>
          {formatOffset(listed.start - state.origin)}
        </div>
      )}
      <div
        role="gridcell"
        aria-colspan={span}
        style={{ gridColumn: `span ${span}` }}
        title={interactionHint(group, selected)}
      >
        {!selected && (
          <button
            type="button"
            class="disclosure"
            tabIndex={-1}
            aria-label={`Publishes of ${name}`}
            aria-expanded={open}
            title={open ? 'Fold' : 'List its publishes'}
            // A press on the rest of the row selects the interaction.
            onMouseDown={(event) => {
              event.preventDefault();
              event.stopPropagation();
            }}
            onClick={() => model.unfold(interaction)}
          />
        )}
        <Icon name="pointer" />
        <b>{name}</b>{' '}
        <span class="muted">
          {open || selected ? plural(listed.publishes.length, 'publish', 'publishes') : summaryText(listed)}
        </span>
      </div>
      {layout.has('Total') && (
        <div role="gridcell" class={busyTimeOf(group) > FRAME_MS ? 'numeric slow' : 'numeric'}>
          {totalText(group)}
        </div>
      )}
    </div>
  );
}
