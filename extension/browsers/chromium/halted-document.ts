/** At a breakpoint a document runs no timer and no listener, the content script's included. An evaluation runs. */
import { BATCH_EVENT, type Command } from '../../../trace/wire/protocol.ts';
import type { Link } from '../../../trace/wire/recording.ts';
import { evaluate, HUB } from '../../panel/evaluate.ts';
import { READER } from '../../port-messages.ts';
import { sendToTab } from './direct-ports.ts';

const literal = JSON.stringify;

/**
 * Starts the stream again and returns what that sends at once. Every batch takes the usual way too, in case
 * the document was only busy, and its port would overtake this answer.
 * The origin is checked because the frame may hold another document by the time this runs.
 */
const restart = (start: Command, origin = ''): string => `(() => {
  if (location.origin !== ${literal(origin)}) return;
  const batches = [];
  let collecting = true;
  const reply = (detail) => {
    if (collecting) batches.push(detail);
    EventTarget.prototype.dispatchEvent.call(document, new CustomEvent(${literal(BATCH_EVENT + READER)}, { detail }));
  };
  for (const endpoint of ${HUB}.endpoints) {
    endpoint(${literal(start)}, reply);
  }
  collecting = false;
  return batches;
})()`;

/** One for each document that has not answered yet. */
const questions = new WeakMap<chrome.runtime.MessageSender, { evaluating: boolean; evaluated: boolean }>();

/** A document that is only busy runs no evaluation either, and does not count. */
export function isHalted(sender: chrome.runtime.MessageSender, link: Link, start: Command): boolean {
  const { documentId = '', frameId, origin, url = '' } = sender;
  const question = questions.get(sender);
  if (!question) {
    questions.set(sender, { evaluating: false, evaluated: false });
    void sendToTab({ type: 'identify' }, { documentId })
      .catch(() => undefined)
      .then(() => questions.delete(sender));
    return false;
  }
  if (!question.evaluating) {
    question.evaluating = true;
    void evaluate(restart(start, origin), frameId ? { frameURL: url } : {}).then((batches) => {
      question.evaluating = false;
      if (!Array.isArray(batches)) return;
      question.evaluated = true;
      for (const batch of batches) link.receive(batch);
    });
  }
  return question.evaluated;
}
