import type { AfterSend } from '../patch/tap-sends.ts';
import { now } from '../recorder/clock.ts';
import { idsOf } from '../recorder/keep-publish.ts';
import { currentOrigin } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Origin } from '../recorder/records.ts';
import type { MessageCount } from './message-count.ts';

/** Tells readers what sent the message that has this key. An empty origin takes back what was said before. */
export function recordSent(key: string, { cause, interaction, message }: Origin, time = now()): void {
  try {
    recorder.draft.addMessage({ key, time, cause: idsOf(cause), interaction, message, draftedIn: undefined });
    recorder.stream.draftChanged();
  } catch {
    // As near a stack overflow. What its receiver publishes has no cause.
  }
}

/** Counts a message that is about to be sent, and records what sent it. Both are taken back if it does not leave. */
export function countSend(sent: MessageCount, message: unknown, onRecorded?: () => void): AfterSend {
  const { key, takeBack } = sent.add(message);
  const origin = recorder.inherited && currentOrigin();
  const isRecorded = key !== undefined && origin !== undefined;
  if (isRecorded) {
    recordSent(key, origin);
    onRecorded?.();
  }
  return (wasSent) => {
    if (wasSent) return;
    takeBack();
    if (isRecorded) recordSent(key, {});
  };
}
