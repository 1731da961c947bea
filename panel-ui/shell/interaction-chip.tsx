import { interactionTotals } from '../../trace/analysis/interaction-totals.ts';
import { formatCount, formatDuration, plural } from '../../trace/text/format.ts';
import { interactionName } from '../../trace/text/labels.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { IconButton } from '../widgets/icon.tsx';

/** Names the interaction that the views are narrowed to. Its totals are of all that it caused, shown or not. */
export function InteractionChip({ state }: { state: PanelState }) {
  useRevision(state);
  const interaction = state.interaction.value;
  if (!interaction) return null;
  const name = interactionName(interaction);
  const { publishes, time } = interactionTotals(interaction, state.source.value.publishes);
  const shown = state.view.publishes.length;
  return (
    <div class="interaction-bar" role="group" aria-label="Selected interaction">
      <span class="chip">
        <strong class="clip" title={name}>
          {name}
        </strong>{' '}
        <span class="interaction-totals">
          {plural(publishes, 'publish', 'publishes')} ·{' '}
          {formatDuration(time, interaction.context.timerResolution)}
        </span>
        <IconButton
          icon="close"
          label="Show all interactions"
          onClick={() => (state.interaction.value = null)}
        />
      </span>{' '}
      {shown < publishes && <span class="muted clip">{formatCount(shown)} shown</span>}
    </div>
  );
}
