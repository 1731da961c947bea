/** A call that unsubscribes: the subscriptions that end during it get its site, and one that ends none is recorded. */
import { handlerIdentity, textLengthOf } from './handler-identity.ts';
import { recorder } from './recorder.ts';
import type { Bus, FailedUnsubscribe, Site, Stack, Subscription, Unsubscribing } from './records.ts';
import { functionName } from './subscription.ts';
import { siteToRecord, stackAt } from './take-stack.ts';
import { wantsSample } from './thinning/heat.ts';

/** What the call asks to remove. */
export interface Removal {
  readonly bus: Bus;
  /** Already redacted. Undefined for any event. */
  readonly event: string | undefined;
  readonly listener: object | undefined;
  readonly context?: unknown;
}

/** Without `removal`, it is the use of a handle, which ends its own subscription or has done so before. */
export function duringUnsubscribe<Result>(
  calledAt: Site,
  removal: Removal | undefined,
  run: () => Result,
): Result {
  if (recorder.unsubscribing) return run();
  let stack: Stack | undefined;
  const call: Unsubscribing = {
    by: scopeOf(removal),
    hasEnded: false,
    stackFor(bus, event) {
      stack ??= recorder.clock.stoppedFor(() => stackAt(siteToRecord(calledAt), bus, event));
      return stack;
    },
  };
  recorder.unsubscribing = call;
  try {
    const result = run();
    if (removal && !call.hasEnded) noteFailure(call, removal);
    return result;
  } finally {
    recorder.unsubscribing = undefined;
  }
}

function scopeOf(removal: Removal | undefined): Unsubscribing['by'] {
  if (!removal || removal.listener || removal.context) return 'listener';
  return removal.event === undefined ? 'bus' : 'event';
}

function noteFailure(call: Unsubscribing, removal: Removal): void {
  try {
    const { clock } = recorder;
    const time = clock.now();
    clock.stoppedFor(() => recordFailure(call, removal, time));
  } catch {
    // The app's call has been made all the same.
  }
}

function recordFailure(call: Unsubscribing, removal: Removal, time: number): void {
  const { draft, settings, stream } = recorder;
  const { bus, listener, context } = removal;
  const name = listener && functionName(listener);
  const shownName = name && settings.redactName(name);
  const lookAlike = listener && findLookAlike(removal, listener, shownName);
  const event = removal.event ?? lookAlike?.subscription.event;
  if (event === undefined || settings.isIgnored(event)) return;
  const isThinned = settings.thins && !wantsSample(recorder.subscriptionHeats.of(bus, `off ${event}`), time);
  if (isThinned) return;
  const handler = listener && handlerIdentity(listener, context);
  const stack = call.stackFor(bus, event);
  draft.addFailure({ bus, event, time, stack, name: shownName, handler, lookAlike, draftedIn: undefined });
  stream.draftChanged();
}

/** Only so many of a bus's subscriptions are compared, oldest first. */
const MAX_COMPARED = 1000;

function findLookAlike(
  { bus, event }: Removal,
  listener: object,
  name: string | undefined,
): FailedUnsubscribe['lookAlike'] {
  const own = handlerIdentity(listener, undefined);
  const textLength = textLengthOf(listener);
  let found: FailedUnsubscribe['lookAlike'];
  let compared = 0;
  for (const subscription of bus.live) {
    compared++;
    if (compared > MAX_COMPARED) break;
    if (event !== undefined && subscription.event !== event) continue;
    if (subscription.functionId === own) return { subscription, likeness: 'function' };
    if (isAlike(subscription, name, textLength))
      found = { subscription, likeness: name === undefined ? 'text' : 'name' };
  }
  return found;
}

/** A bound function has no text, and a function that is written twice has two names or none. */
function isAlike(
  subscription: Subscription,
  name: string | undefined,
  textLength: number | undefined,
): boolean {
  const isSameText = textLength === subscription.textLength;
  if (name === undefined) return isSameText && subscription.name === undefined;
  return (
    name === subscription.name &&
    (isSameText || textLength === undefined || subscription.textLength === undefined)
  );
}
