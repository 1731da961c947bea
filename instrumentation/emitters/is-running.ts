import { isNative } from '../capture/code-of.ts';
import { rawFrames } from '../recorder/stacks/raw-frames.ts';
import type { Method } from './members.ts';

/** A stack that is cut at a function is empty unless that function is on it. It cannot be cut at a bound one. */
export const isRunning = (method: Method): boolean =>
  'captureStackTrace' in Error && !isNative(method) && rawFrames(method, 1).length > 0;
