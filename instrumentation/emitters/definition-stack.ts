import { recorder } from '../recorder/recorder.ts';
import { nextId, StackNode } from '../recorder/stacks/stack-node.ts';

const MAX_DEFINITIONS = 5000;

const known = new Map<string, StackNode>();

/** One frame with no position, which a reader finds from `code`, the fingerprint of a function or class. */
export function definitionStack(runtimeName: string, code: string): StackNode {
  const key = `${code} ${runtimeName}`;
  let stack = known.get(key);
  if (!stack) {
    if (known.size >= MAX_DEFINITIONS) known.clear();
    const name = recorder.settings.redactName(runtimeName);
    const place = { name, code, url: '', line: 0, column: 0, scriptHash: undefined, hostText: undefined };
    const frame = { id: nextId(), place, script: undefined, isLibrary: undefined, draftedIn: undefined };
    stack = new StackNode(undefined, frame);
    known.set(key, stack);
  }
  return stack;
}
