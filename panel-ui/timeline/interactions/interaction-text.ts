import { formatDuration, plural } from '../../../trace/text/format.ts';
import { eventName, interactionName } from '../../../trace/text/labels.ts';
import { busyTimeOf, type InteractionGroup } from './interaction-index.ts';

/** A summary reads no further than a row could show. */
const SUMMARY_PUBLISHES = 30;

/** As `3 publishes: click, add-to-cart`. */
export function summaryText({ publishes }: InteractionGroup): string {
  const names = new Set(publishes.slice(0, SUMMARY_PUBLISHES).map(({ event }) => eventName(event)));
  const more = publishes.length > SUMMARY_PUBLISHES ? '…' : '';
  return `${plural(publishes.length, 'publish', 'publishes')}: ${[...names].join(', ')}${more}`;
}

export const totalText = (group: InteractionGroup): string =>
  formatDuration(busyTimeOf(group), group.interaction.context.timerResolution);

export const interactionHint = (group: InteractionGroup, selected: boolean): string =>
  [
    interactionName(group.interaction),
    `${plural(group.publishes.length, 'publish', 'publishes')} in all, ${totalText(group)} of work`,
    selected ? 'Click to show everything again.' : 'Click to narrow every view to it.',
  ].join('\n');
