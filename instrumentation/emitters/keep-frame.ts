import { FRAME_KEEPER } from '../recorder/stacks/raw-frames.ts';
import type { Method } from './members.ts';

/** WebKit's engine, which alone gives an error a `line`, and alone has proper tail calls. */
const HAS_TAIL_CALLS = /* @__PURE__ */ (() => 'line' in new Error())();

/**
 * A stack is taken from above a traced method. A method that ends in a call has left WebKit's stack by then, and
 * the result is empty. So there it is called by a function that stays, and the stack is taken from above that.
 */
export function keepingFrame(method: Method): Method {
  if (!HAS_TAIL_CALLS) return method;
  function keeper(this: unknown, ...args: unknown[]): unknown {
    try {
      return method.apply(this, args);
    } finally {
      // Work that is left to do, and that no minifier removes, is what keeps the frame.
      args.length = 0;
    }
  }
  Object.defineProperty(method, FRAME_KEEPER, { value: keeper, configurable: true });
  return keeper;
}
