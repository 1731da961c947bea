import { exactTerm } from '../../trace/filter/parse-filter.ts';
import type { EventRecord } from '../../trace/store/records.ts';
import { eventName } from '../../trace/text/labels.ts';
import type { MenuItem } from '../widgets/menu.tsx';
import type { PanelState } from './panel-state.ts';

export const isMuted = (state: PanelState, event: EventRecord): boolean =>
  !!state.live && state.settings.muted.value.includes(event.runtimeName);

/** While an event is muted, the page does not capture it. */
export function setMuted({ settings: { muted } }: PanelState, runtimeName: string, mute: boolean): void {
  const others = muted.value.filter((name) => name !== runtimeName);
  muted.value = mute ? [...others, runtimeName] : others;
}

/** What any view's menu offers for an event. */
export function eventMenuItems(state: PanelState, event: EventRecord): MenuItem[] {
  const name = eventName(event);
  const term = exactTerm('event', event.name);
  const muted = isMuted(state, event);
  const { filterText } = state;
  return [
    { label: `Show only ${name}`, run: () => (filterText.value = term) },
    { label: `Hide ${name}`, run: () => (filterText.value = `${filterText.value} -${term}`.trim()) },
    ...(state.live
      ? [
          {
            label: muted ? `Unmute ${name}` : `Mute ${name} in the page`,
            run: () => setMuted(state, event.runtimeName, !muted),
          },
        ]
      : []),
  ];
}
