import type { Undo } from '../patch/patch-method.ts';
import { recorder } from '../recorder/recorder.ts';
import { followInBrowser } from './follow-in-browser.ts';
import { followInNode, nodeHooks } from './follow-in-node.ts';

/** Undefined while it is off. */
let undoings: Undo[] | undefined;

/** The option `followAsync`. Nothing is patched while it is off. */
export function followAsync(isOn: boolean): void {
  if (isOn) {
    undoings ??= start();
  } else if (undoings) {
    for (const undo of undoings) undo();
    undoings = undefined;
    recorder.inherited = undefined;
  }
}

function start(): Undo[] {
  const hooks = nodeHooks();
  return hooks ? followInNode(hooks) : followInBrowser();
}
