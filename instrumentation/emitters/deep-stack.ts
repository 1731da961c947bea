import { settings } from '../recorder/settings.ts';
import { type Callee, internStack, NO_STACK, rawFrames, type Stack } from '../recorder/stack.ts';

const LIBRARY_FRAMES = 40;

/** The stack above `callee`, where a library puts many frames of its own between the app and the emitter. */
export function deepStack(callee: Callee): Stack {
  const { enabled, stackDepth } = settings;
  try {
    return enabled && stackDepth ? internStack(rawFrames(callee, stackDepth + LIBRARY_FRAMES)) : NO_STACK;
  } catch {
    return NO_STACK;
  }
}
