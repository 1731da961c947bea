import { now } from '../recorder/clock.ts';
import { idsOf } from '../recorder/keep-publish.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Origin } from '../recorder/records.ts';

/** Tells readers what sent the message that has this key. An empty origin takes back what was said before. */
export function recordSent(key: string, { cause, interaction, message }: Origin, time = now()): void {
  try {
    recorder.draft.addMessage({ key, time, cause: idsOf(cause), interaction, message, draftedIn: undefined });
    recorder.stream.draftChanged();
  } catch {
    // As near a stack overflow. What its receiver publishes has no cause.
  }
}
