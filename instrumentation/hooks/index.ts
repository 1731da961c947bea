import { emitter, usualBus } from './emitters.ts';
import { held } from './held.ts';
import { beginCall, endCall } from './marked-calls.ts';

/** All that rewritten code can call. Each hook leaves the app's values as they are, and never throws. */
export const hooks = { emitter, usualBus, held, beginCall, endCall };

export type Hooks = typeof hooks;
