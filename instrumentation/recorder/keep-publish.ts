/** Gives a publish its number and its payload, and puts it in the trace. */
import { capturePayload } from '../capture/capture-payload.ts';
import { recorder } from './recorder.ts';
import type { CauseIds, Delivery, Kept, Origin, Publish } from './records.ts';

/** For a publish that is beginning. Whatever was undecided in its chain of causes is kept with it. */
export function keepAtOnce(publish: Publish, args: readonly unknown[], origin: Origin | undefined): void {
  const { running } = recorder;
  if (running) {
    keepAfterAll(running.publish);
    // In a cycle no publish ends until the stack overflows, so batches are sealed on the way down too.
    recorder.stream.draftChanged();
  }
  keep(publish, args, running, origin, false);
}

/** Keeps a publish that was about to be thinned, and its causes. Does nothing for any other. */
export function keepAfterAll(publish: Publish): void {
  if (publish.fate?.state !== 'undecided') return;
  const chain: Publish[] = [];
  for (
    let link: Publish | undefined = publish;
    link?.fate?.state === 'undecided';
    link = link.fate.cause?.publish
  ) {
    chain.push(link);
  }
  recorder.clock.stoppedFor(() => chain.reverse().forEach(keepUndecided));
}

function keepUndecided(publish: Publish): void {
  if (publish.fate?.state !== 'undecided') return;
  const { draft, settings } = recorder;
  const { args, cause, origin, deliveries, takeStack } = publish.fate;
  const kept = keep(publish, args, cause, origin, true);
  recorder.waiting.delete(publish);
  kept.takeStack = takeStack;
  if (takeStack) draft.lateStacks++;
  for (const delivery of deliveries) {
    draft.addDelivery(delivery);
    if (!isUnderWay(delivery)) settings.log?.delivery(delivery);
  }
}

/**
 * Call it as a publish ends, for the stack of one that was not kept from its start. No earlier: a stack starts at the
 * innermost call of the traced method, which until then may be a nested one.
 */
export function takeLateStack(publish: Publish): void {
  const { fate } = publish;
  if (!fate || fate.state === 'thinned' || !fate.takeStack) return;
  const { takeStack } = fate;
  fate.takeStack = undefined;
  if (fate.state === 'kept') recorder.draft.lateStacks--;
  publish.stack = recorder.clock.stoppedFor(takeStack);
}

export const isUnderWay = ({ state }: Delivery): boolean =>
  state === 'queued' || state === 'running' || state === 'awaiting';

/** Undefined if its publish is not in the trace. */
export function idsOf(cause: Origin['cause']): CauseIds | undefined {
  if (!cause || 'publishId' in cause) return cause;
  const { fate } = cause.publish;
  return fate?.state === 'kept' ? { publishId: fate.id, deliveryIndex: cause.index } : undefined;
}

function keep(
  publish: Publish,
  args: readonly unknown[],
  cause: Delivery | undefined,
  origin: Origin | undefined,
  copiedLate: boolean,
): Kept {
  const { draft, settings, isCapturing } = recorder;
  if (origin?.cause && 'publish' in origin.cause) keepAfterAll(origin.cause.publish);
  if (origin) recorder.ownership?.keptFrom(origin, publish);
  recorder.isCapturing = true;
  try {
    const payload = capturePayload(args, publish.event, settings.forBus(publish.bus));
    // Before the number is taken: the app's own console may publish, and so take one.
    settings.log?.publish(publish, payload);
    const kept: Kept = {
      state: 'kept',
      id: draft.total + 1,
      payload,
      copiedLate,
      cause: idsOf(cause ?? origin?.cause),
      isInherited: origin !== undefined,
      message: origin?.message,
      takeStack: undefined,
    };
    publish.fate = kept;
    draft.addPublish(publish);
    draft.total++;
    return kept;
  } finally {
    recorder.isCapturing = isCapturing;
  }
}
