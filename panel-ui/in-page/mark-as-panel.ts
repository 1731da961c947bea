import { PANEL_KEY } from '../../trace/wire/protocol.ts';

/** Keeps the events that pass through `target` out of the trace, in an app that traces all of `EventTarget`. */
export function markAsPanel(target: EventTarget): void {
  Object.defineProperty(target, Symbol.for(PANEL_KEY), { value: true });
}

/**
 * Keeps the listeners that `render` adds out of the trace. Elements get theirs before they are attached, when nothing
 * else tells them from the app's.
 */
export function asPanel<Result>(render: () => Result): Result {
  Reflect.set(globalThis, Symbol.for(PANEL_KEY), true);
  try {
    return render();
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(PANEL_KEY));
  }
}
