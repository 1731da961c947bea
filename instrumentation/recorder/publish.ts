import { now } from './clock.ts';
import { keepAtOnce, takeLateStack } from './keep-publish.ts';
import { currentObserver } from './observer.ts';
import { recorder } from './recorder.ts';
import type { Bus, Origin, Publish, PublishOwner, Site, Undecided } from './records.ts';
import { siteToRecord, stackAt } from './take-stack.ts';
import { decideAtEnd, decideLater, noteResumed } from './thinning/decide.ts';
import { noteEnded, wantsSample } from './thinning/heat.ts';
import { springTraps } from './traps.ts';

/**
 * `event` is already redacted. If anything fails, as near a stack overflow, the publish goes untraced and counts as
 * dropped. So does one made during a capture, by a `redact` function or a proxy's trap.
 */
export function beginPublish(
  bus: Bus,
  event: string,
  args: readonly unknown[],
  calledAt: Site,
  givenOwner?: PublishOwner,
): Publish | undefined {
  const { clock, draft, ownership, settings } = recorder;
  if (recorder.isCapturing) {
    draft.total++;
    return undefined;
  }
  try {
    const owner = ownership?.publishBegins(givenOwner);
    // Only now, since that may have recorded the cause.
    const { running } = recorder;
    if (recorder.stream.hasTraps) springTraps(bus, event, args);
    const site = siteToRecord(calledAt);
    let realTime = now();
    const heat = settings.thins ? recorder.heats.of(bus, event) : undefined;
    const origin = running ? undefined : recorder.inherited?.();
    if (origin?.chain) origin.chain.shared.publishes++;
    const publish: Publish = {
      bus,
      event,
      interaction: (running?.publish ?? origin)?.interaction ?? recorder.interactions.current,
      chain: (running?.publish ?? origin)?.chain,
      owner,
      heat,
      fate: undefined,
      stack: undefined,
      time: realTime,
      duration: undefined,
      untraced: undefined,
      deliveryCount: 0,
      droppedDeliveries: 0,
      deliveryTime: 0,
      outerDepth: 0,
      draftedIn: undefined,
    };
    if (heat && !(ownership?.keepsAtOnce(owner, heat, realTime) ?? wantsSample(heat, realTime))) {
      publish.fate = undecided(publish, args, site, origin);
    } else {
      const stoppedAt = clock.stop(realTime);
      try {
        // In Node a new frame is put to the app's `prepareStackTrace`, which may publish.
        recorder.isCapturing = true;
        publish.stack = stackAt(site, bus, event);
        keepAtOnce(publish, args, origin);
      } finally {
        recorder.isCapturing = false;
        realTime = clock.restart(stoppedAt);
      }
    }
    const observe = recorder.isGuest ? undefined : currentObserver();
    if (observe) {
      publish.watcher = observe(publish, recorder);
      realTime = now();
    }
    publish.outerDepth = clock.enter();
    publish.time = clock.at(realTime);
    return publish;
  } catch {
    draft.total++;
    return undefined;
  }
}

function undecided(
  { bus, event }: Publish,
  args: readonly unknown[],
  site: Site,
  origin: Origin | undefined,
): Undecided {
  const takeStack = () => stackAt(site, bus, event);
  return {
    state: 'undecided',
    args,
    takeStack,
    cause: recorder.running,
    origin,
    deliveries: [],
    waitingEffects: 0,
  };
}

/** `blind` says that the bus may have called subscribers that tracing cannot see. */
export function endPublish(publish: Publish, blind = false): void {
  end(publish, blind, decideAtEnd);
}

/** Ends a publish that may yet go on, as a DOM event does when it reaches its next listener. */
export function pausePublish(publish: Publish): void {
  end(publish, true, decideLater);
}

export function resumePublish(publish: Publish): void {
  noteResumed(publish);
  publish.outerDepth = recorder.clock.reenter();
}

function end(publish: Publish, blind: boolean, decide: (publish: Publish) => void): void {
  const { clock, running } = recorder;
  try {
    const before = publish.duration ?? 0;
    publish.duration = Math.max(before, clock.since(publish.time));
    clock.leave(publish.outerDepth);
    if (running) running.excluded += publish.duration - before;
    if (blind) publish.untraced = Math.max(0, publish.duration - publish.deliveryTime);
    publish.watcher?.publishEnded();
    if (publish.heat) {
      decide(publish);
      takeLateStack(publish);
      noteEnded(publish.heat, publish);
    }
    recorder.draft.addPublish(publish);
    recorder.stream.draftChanged();
  } catch {
    // A kept publish stays in the trace as under way. An undecided one counts as dropped.
    if (publish.fate?.state === 'undecided' && !recorder.waiting.has(publish)) {
      publish.fate = undefined;
      recorder.draft.total++;
    }
  }
}
