import { followMessages } from '../messages/follow-messages.ts';
import { unlessCut } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import { byHand } from './carrier.ts';
import { type Undo, wrapScheduler, wrapThen } from './wrap-schedulers.ts';

const SCHEDULERS = [
  'setTimeout',
  'setInterval',
  'setImmediate',
  'queueMicrotask',
  'requestAnimationFrame',
  'requestIdleCallback',
];

/** For browsers. An `await` calls none of these, so the plugins rewrite it: see `AsyncCall`. */
export function followByHand(): Undo[] {
  recorder.inherited = () => unlessCut(byHand.origin);
  followMessages();
  return [wrapThen(), ...SCHEDULERS.map((name) => wrapScheduler(name, byHand))];
}
