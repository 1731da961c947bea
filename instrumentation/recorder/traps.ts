/** "Pause on this event" and "Log payload": what a panel has asked to happen at an event's next publish. */
import { recorder } from './recorder.ts';
import type { Bus } from './records.ts';
import { theHub } from './stream/hub.ts';

export function springTraps(bus: Bus, event: string, args: readonly unknown[]): void {
  const { stream, clock } = recorder;
  for (const { action } of stream.takeTraps(bus.name, event)) {
    // However long the user stays in the debugger, that is neither the app's time nor the tracer's cost.
    const { overhead } = clock;
    clock.stoppedFor(() => (action === 'pause' ? pause() : log(event, args)));
    clock.overhead = overhead;
  }
}

function pause(): void {
  const { pause: pauseInPanelsCode } = theHub();
  if (pauseInPanelsCode) pauseInPanelsCode();
  // oxlint-disable-next-line no-debugger
  else debugger;
}

function log(event: string, args: readonly unknown[]): void {
  try {
    console.log('%s', `[pubscope] ${event}`, ...args);
  } catch {
    // A broken console is not the app's concern.
  }
}
