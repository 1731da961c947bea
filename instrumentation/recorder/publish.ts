import { capturePayload } from '../capture/capture-payload.ts';
import { now, since } from './clock.ts';
import { recorder } from './recorder.ts';
import type { Bus, Publish } from './records.ts';
import { type Site, stackAt } from './take-stack.ts';

/**
 * `event` is already redacted. If anything fails, as near a stack overflow, the publish goes untraced and counts as
 * dropped. So does one made during a capture, by a `redact` function or a proxy's trap.
 */
export function beginPublish(
  bus: Bus,
  event: string,
  args: readonly unknown[],
  site: Site,
): Publish | undefined {
  const { draft, settings, running } = recorder;
  if (recorder.isCapturing) {
    draft.total++;
    return undefined;
  }
  recorder.isCapturing = true;
  try {
    const enteredAt = running && now();
    // In a cycle no publish ends until the stack overflows, so batches are sealed on the way down too.
    if (running) recorder.stream.draftChanged();
    const stack = stackAt(site, bus, event);
    const payload = capturePayload(args, event, settings.forBus(bus));
    const publish: Publish = {
      id: draft.total + 1,
      bus,
      event,
      stack,
      payload,
      cause: running && { publishId: running.publish.id, deliveryIndex: running.index },
      time: 0,
      duration: undefined,
      untraced: undefined,
      deliveryCount: 0,
      droppedDeliveries: 0,
      deliveryTime: 0,
      enteredAt,
      draftedIn: undefined,
    };
    settings.log?.publish(publish);
    // Only now: the app's own console may have published, and taken a number.
    publish.id = draft.total + 1;
    draft.addPublish(publish);
    draft.total++;
    // Last, so that none of the work above counts as the publish's.
    publish.time = now();
    return publish;
  } catch {
    draft.total++;
    return undefined;
  } finally {
    recorder.isCapturing = false;
  }
}

/** Takes up a publish that `endPublish` has ended, as when a DOM event reaches its next listener. */
export function resumePublish(publish: Publish): void {
  if (publish.enteredAt !== undefined) publish.enteredAt = now();
}

/** `blind` says that the bus may have called subscribers that tracing cannot see. */
export function endPublish(publish: Publish, blind = false): void {
  try {
    publish.duration = since(publish.time);
    if (blind) publish.untraced = Math.max(0, publish.duration - publish.deliveryTime);
    recorder.draft.addPublish(publish);
    recorder.stream.draftChanged();
    const { running } = recorder;
    if (running && publish.enteredAt !== undefined) running.excluded += since(publish.enteredAt);
  } catch {
    // The publish stays in the trace as under way.
  }
}
