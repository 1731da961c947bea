import { eventTarget } from '../adapters/event-target.ts';
import { isPatched } from '../patch-methods.ts';
import { Tracing } from '../tracing.ts';
import { leaveOutNativeEvents } from './native-events.ts';

/**
 * Traces the events that scripts dispatch on any target of a page or a worker, such as `CustomEvent`s, and not the
 * browser's own. Call it before the app adds its listeners.
 */
export function traceAppEvents(): void {
  const { prototype } = EventTarget;
  if (isPatched(prototype, 'dispatchEvent')) return;
  leaveOutNativeEvents();
  try {
    eventTarget.trace(new Tracing(prototype));
  } catch {
    // A page that has frozen the prototype keeps its events to itself.
  }
}
