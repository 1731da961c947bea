/** At a breakpoint a document runs no timer, so the library sends nothing unasked. The content script still runs. */
import type { Link } from '../../../trace/wire/recording.ts';
import { sendToTab } from './relayed-ports.ts';

/** One may be missed because a question overtook the timer after a long task. */
const MISSED_WHEN_HALTED = 2;

const pulses = new WeakMap<chrome.runtime.MessageSender, { isAsking: boolean; isHalted: boolean }>();

export function isHalted(sender: chrome.runtime.MessageSender, link: Link): boolean {
  const pulse = pulses.get(sender) ?? { isAsking: false, isHalted: false };
  pulses.set(sender, pulse);
  if (pulse.isAsking) return pulse.isHalted;
  pulse.isAsking = true;
  void sendToTab({ type: 'pulse' }, { documentId: sender.documentId })
    .catch(() => undefined)
    .then((missed) => {
      pulse.isAsking = false;
      pulse.isHalted = typeof missed === 'number' && missed >= MISSED_WHEN_HALTED;
      if (pulse.isHalted) link.start();
    });
  return pulse.isHalted;
}
