import { AsyncCall } from '../async/async-call.ts';
import { appCalls } from '../ownership/app-calls.ts';
import { emitter, usualBus } from './emitters.ts';
import { held } from './held.ts';
import { beginCall, endCall } from './marked-calls.ts';

/**
 * All that rewritten code can call. Each hook leaves the app's values as they are, and never throws. Code from
 * another version's plugin calls them too, so a hook keeps its name and meaning, and a change is a new hook.
 */
export const hooks = {
  emitter,
  usualBus,
  held,
  beginCall,
  endCall,
  appCalls,
  asyncCall: (): AsyncCall => new AsyncCall(),
};

export type Hooks = typeof hooks;
