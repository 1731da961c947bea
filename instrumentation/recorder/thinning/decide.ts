/** A publish of a hot event starts undecided. Once all its deliveries are over, it is kept or only counted. */
import { isUnderWay, keepAfterAll } from '../keep-publish.ts';
import { recorder } from '../recorder.ts';
import type { Delivery, Publish, Undecided } from '../records.ts';
import { countAsThinned, countCall } from './count.ts';
import { isFrequent } from './heat.ts';

/** In microseconds. Keeping a publish costs a hundredth of this. */
const SLOW = 2000;
/** Each holds its arguments. */
const MAX_WAITING = 10_000;

const isNoteworthy = ({ error, duration }: Delivery): boolean => error !== undefined || duration >= SLOW;

function isWorthKeeping(publish: Publish, deliveries: readonly Delivery[]): boolean {
  if (publish.droppedDeliveries > 0 || (publish.untraced ?? 0) >= SLOW) return true;
  // It was hot only for want of a subscriber, and now has one.
  if (deliveries.length > 0 && publish.owner !== 'library' && !isFrequent(publish.heat!)) return true;
  return deliveries.some(isNoteworthy);
}

export function decideAtEnd(publish: Publish): void {
  if (publish.fate?.state !== 'undecided') return;
  const { deliveries, waitingEffects } = publish.fate;
  if (isWorthKeeping(publish, deliveries)) {
    keepAfterAll(publish);
  } else if (waitingEffects > 0 || deliveries.some(isUnderWay)) {
    wait(publish, publish.fate);
  } else {
    const { cause } = publish.fate;
    const wasWaiting = recorder.waiting.delete(publish);
    countAsThinned(publish, publish.fate);
    if (wasWaiting && cause) release(cause.publish);
  }
}

/** For a publish that may get more deliveries. It is decided when the next of its kind comes, or a reader asks. */
export function decideLater(publish: Publish): void {
  if (publish.fate?.state !== 'undecided') return;
  const { paused } = recorder;
  recorder.paused = publish;
  if (paused) decideAtEnd(paused);
  recorder.stream.beforeReading = decideAll;
}

export function noteResumed(publish: Publish): void {
  if (recorder.paused === publish) recorder.paused = undefined;
}

/** Call it when a delivery is over, if its publish has ended and was not kept. */
export function decideAfter(delivery: Delivery): void {
  const { publish } = delivery;
  if (publish.fate?.state === 'thinned') countCall(delivery);
  else if (recorder.waiting.has(publish)) decideAtEnd(publish);
}

/** Its cause waits with it, since that has to be kept if this one is. */
function wait(publish: Publish, { cause }: Undecided): void {
  const { waiting } = recorder;
  if (waiting.has(publish)) return;
  waiting.add(publish);
  const causeFate = cause?.publish.fate;
  if (causeFate?.state === 'undecided') causeFate.waitingEffects++;
  recorder.stream.beforeReading = decideAll;
  if (waiting.size > MAX_WAITING) keepAfterAll(waiting.values().next().value!);
}

function release(cause: Publish): void {
  if (cause.fate?.state !== 'undecided') return;
  cause.fate.waitingEffects--;
  if (recorder.waiting.has(cause)) decideAtEnd(cause);
}

/** A reader is owed every publish that has ended, so those that still wait for a subscriber are kept. */
function decideAll(): void {
  const { paused, waiting } = recorder;
  recorder.paused = undefined;
  if (paused) decideAtEnd(paused);
  for (const publish of waiting) keepAfterAll(publish);
}
