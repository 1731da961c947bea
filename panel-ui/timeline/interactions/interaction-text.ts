import { formatDuration, plural } from '../../../trace/text/format.ts';
import { interactionName } from '../../../trace/text/labels.ts';
import type { InteractionGroup } from './interaction-index.ts';

export const totalText = ({ interaction, total }: InteractionGroup): string =>
  formatDuration(Math.max(0, total), interaction.context.timerResolution);

export const interactionHint = (group: InteractionGroup, selected: boolean): string =>
  [
    interactionName(group.interaction),
    `${plural(group.publishes.length, 'publish', 'publishes')} in all, ${totalText(group)} of work`,
    selected ? 'Click to show everything again.' : 'Click to narrow every view to it.',
  ].join('\n');
