import { exactTerm } from '../../trace/filter/parse-filter.ts';
import type { EventRecord } from '../../trace/store/records.ts';
import { eventName } from '../../trace/text/labels.ts';
import type { Trap } from '../../trace/wire/protocol.ts';
import type { MenuItem } from '../widgets/menu.tsx';
import type { PanelState } from './panel-state.ts';

export const isMuted = (state: PanelState, event: EventRecord): boolean =>
  !!state.live && state.settings.muted.value.includes(event.runtimeName);

/** While an event is muted, the page does not capture it. */
export function setMuted({ settings: { muted } }: PanelState, runtimeName: string, mute: boolean): void {
  const others = muted.value.filter((name) => name !== runtimeName);
  muted.value = mute ? [...others, runtimeName] : others;
}

function sayUntilPublished({ notice, source }: PanelState, event: EventRecord, message: string): void {
  const since = Date.now();
  notice.value = message;
  const stop = source.value.watch(({ added, reset }) => {
    if (!reset && !added.some((publish) => publish.event === event && publish.time >= since)) return;
    stop();
    if (notice.value === message) notice.value = null;
  });
}

function trapItems(state: PanelState, event: EventRecord): MenuItem[] {
  async function set(action: Trap['action'], promise: string): Promise<void> {
    if (action === 'pause') await state.host.preparePause?.();
    state.live?.setTrap({ action, bus: event.busType.runtimeName, event: event.runtimeName });
    sayUntilPublished(state, event, `The next ${eventName(event)} will ${promise}.`);
  }
  return [
    // No debugger is attached to a program.
    ...(state.host.program
      ? []
      : [{ label: 'Pause on this event', run: () => void set('pause', 'stop in the debugger') }]),
    { label: 'Log payload', run: () => void set('log', 'give its payload to the console, unredacted') },
  ];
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
            label: muted ? `Unmute ${name}` : `Mute ${name} in the ${state.subject}`,
            run: () => setMuted(state, event.runtimeName, !muted),
          },
          ...(muted ? [] : trapItems(state, event)),
        ]
      : []),
  ];
}
