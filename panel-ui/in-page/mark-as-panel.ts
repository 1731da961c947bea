import { PANEL_KEY } from '../../trace/wire/protocol.ts';

/** Keeps the events that pass through `target` out of the trace, in an app that traces all of `EventTarget`. */
export function markAsPanel(target: EventTarget): void {
  Object.defineProperty(target, Symbol.for(PANEL_KEY), { value: true });
}
