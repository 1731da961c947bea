import type { SubscriberStatistics } from '../../trace/analysis/statistics/statistics.ts';
import { exactTerm } from '../../trace/filter/parse-filter.ts';
import { shortPosition } from '../../trace/text/labels.ts';
import { eventMenuItems } from '../state/event-actions.ts';
import type { PanelState } from '../state/panel-state.ts';
import type { MenuItem } from '../widgets/menu.tsx';
import { canOpenSite, openSite } from '../widgets/site-link.tsx';

export function subscriberMenuItems(
  state: PanelState,
  row: SubscriberStatistics,
  showLife: () => void,
): MenuItem[] {
  const { slowest, lastError, subscription, event } = row;
  const { site } = subscription.stack;
  const filterTimeline = () => {
    const recipient = row.calls + row.filtered + row.skipped + row.pending > 0;
    // For one that received nothing, the event's publishes are what tells why.
    state.filterText.value = `${exactTerm('event', event.name)}${recipient ? ` ${exactTerm('to', subscription.name)}` : ''}`;
    state.tab.value = 'timeline';
  };
  return [
    ...(slowest ? [{ label: 'Show slowest call', run: () => state.reveal(slowest.publish) }] : []),
    ...(lastError ? [{ label: 'Show latest error', run: () => state.reveal(lastError.publish) }] : []),
    { label: 'Filter the timeline', run: filterTimeline },
    { label: 'Show its life', run: showLife },
    ...(site && canOpenSite(state, site)
      ? [{ label: 'Open source', hint: shortPosition(site), run: () => void openSite(state, site) }]
      : []),
    ...eventMenuItems(state, event).map((item, at) => ({ ...item, startsGroup: at === 0 })),
  ];
}
