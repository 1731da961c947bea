import type { Stack } from '../recorder/records.ts';
import type { Callee } from '../recorder/stacks/raw-frames.ts';
import { takeStack } from '../recorder/take-stack.ts';

const LIBRARY_FRAMES = 40;

/** The stack above `callee`, where a library puts many frames of its own between the app and the emitter. */
export const deepStack = (callee: Callee): Stack | undefined => takeStack(callee, LIBRARY_FRAMES);
