import { followMessages } from '../messages/follow-messages.ts';
import type { Undo } from '../patch/patch-method.ts';
import { unlessCut } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import { variableStorage } from './origin-storage.ts';
import { wrapScheduler, wrapThen } from './wrap-schedulers.ts';

const SCHEDULERS = [
  'setTimeout',
  'setInterval',
  'setImmediate',
  'queueMicrotask',
  'requestAnimationFrame',
  'requestIdleCallback',
];

/** For browsers. An `await` calls none of these, so the plugins rewrite it: see `AsyncCall`. */
export function followInBrowser(): Undo[] {
  recorder.inherited = () => unlessCut(variableStorage.origin);
  followMessages();
  return [wrapThen(), ...SCHEDULERS.map((name) => wrapScheduler(name))];
}
