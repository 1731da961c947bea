import { NO_TIME, type WirePublish } from '../../trace/wire/protocol.ts';
import { capturePayload } from '../capture/capture-payload.ts';
import type { Bus } from './bus.ts';
import { now, since } from './clock.ts';
import { excludeSince, running } from './delivery.ts';
import { counts, draftPublish } from './draft.ts';
import { settings } from './settings.ts';
import { type Callee, internStack, NO_STACK, rawFrames, type Stack } from './stack.ts';
import { changed } from './stream.ts';

/** The recorder's side of a publish. It holds a copy of the payload, and no reference to it. */
export interface Publish {
  readonly row: WirePublish;
  readonly bus: Bus;
  readonly stack: Stack;
  readonly size: number;
  /** When the tracer's own work began, if that has to be taken off a delivery under way; else 0. */
  entered: number;
  deliveries: number;
  /** The time that its deliveries took. */
  delivered: number;
  batch: number;
}

let capturing = false;

/**
 * `site` is the function that the app called, or a stack taken earlier. `event` is already redacted.
 * If anything fails, as near a stack overflow, the publish goes untraced and counts as dropped. So does one
 * made during a capture, by a `redact` function or a proxy's trap.
 */
export function beginPublish(
  bus: Bus,
  event: string,
  args: readonly unknown[],
  site: Callee | Stack,
): Publish | undefined {
  if (capturing) return void counts.total++;
  capturing = true;
  try {
    const cause = running();
    const entered = cause ? now() : 0;
    // In a cycle no publish ends until the stack overflows, so batches are sealed on the way down too.
    if (cause) changed();
    const depth = settings.stackDepth;
    const stack = typeof site === 'object' ? site : depth ? internStack(rawFrames(site, depth)) : NO_STACK;
    const { value, size } = capturePayload(args, event, bus.rules);
    const publish: Publish = {
      row: [
        0,
        bus.row[0],
        event,
        0,
        stack.id,
        value,
        cause ? cause.row[0] : 0,
        cause ? cause.row[1] : 0,
        NO_TIME,
        NO_TIME,
        0,
      ],
      bus,
      stack,
      size,
      entered,
      deliveries: 0,
      delivered: 0,
      batch: 0,
    };
    settings.log?.publish(publish);
    publish.row[0] = counts.total + 1;
    draftPublish(publish);
    counts.total++;
    publish.row[3] = now();
    return publish;
  } catch {
    return void counts.total++;
  } finally {
    capturing = false;
  }
}

/** `blind` says that the bus may have called subscribers that tracing cannot see. */
export function endPublish(publish: Publish, blind?: boolean): void {
  try {
    const { row } = publish;
    row[8] = since(row[3]);
    if (blind) row[9] = Math.max(0, row[8] - publish.delivered);
    draftPublish(publish);
    changed();
    if (publish.entered) excludeSince(publish.entered);
  } catch {
    // The publish stays in the trace as under way.
  }
}
