/**
 * The tap on a window's `postMessage`. A message's `source` is the window of the function that called the platform's
 * method. So a plain wrapper on one frame's would make every message from another frame seem to come from the frame itself.
 */
import { type Method, patchMethod } from './patch-method.ts';
import { type Callee, sendObserved, type SendObserver } from './tap-sends.ts';

type SendInRealm = (post: Method, target: unknown, args: unknown[], callee: Callee) => unknown;

/** On each traced realm's `Array`, which is all that a trap can reach of it. */
const SEND = /* @__PURE__ */ Symbol.for('pubscope.send');

const { apply } = Reflect;

const observers: SendObserver[] = [];

const observe = (args: unknown[], callee: Callee, post: () => unknown): unknown =>
  sendObserved(observers, { target: window, args, callee }, post);

const send: SendInRealm = (post, target, args, callee) =>
  observe(args, callee, () => apply(post, target, args));

/** Calls `notify` before each call, and puts no function around it. So it cannot tell the arguments or the outcome. */
export function beforeWindowSend(notify: () => void): void {
  // The engine looks for the trap at each call, finds none, and calls the original with no frame of ours above it.
  const handler = Object.defineProperty({}, 'apply', { get: () => void notify() });
  patchMethod(window, 'postMessage', (original) => new Proxy(original, handler));
}

/** Tells `observer` of each message that this window's code posts, and each that an untraced window posts to this one. */
export function tapWindowSends(observer: SendObserver): void {
  observers.unshift(observer);
  if (observers.length > 1) return;
  Reflect.defineProperty(Array, SEND, { value: send, configurable: true });
  patchMethod(window, 'postMessage', sendingFromCallersRealm);
}

/** A proxy's trap is given its arguments in an array of the caller's realm, and so can have that realm make the call. */
function sendingFromCallersRealm(original: Method): Method {
  /** `given` is the array that a trap was given. */
  function sendFrom(given: unknown[], self: unknown, args: unknown[], callee: Callee): unknown {
    const target = self ?? window;
    const callersSend = Reflect.get(given.constructor, SEND) as SendInRealm | undefined;
    if (callersSend) return callersSend(original, target, args, callee);
    // The caller's realm is not traced. In V8, one of its built-in functions counts as its code.
    const post = apply.bind(undefined, original, target) as () => void;
    return observe(args, callee, () => given.forEach.call([args], post));
  }

  const sendDirectly = (_: Method, self: unknown, given: unknown[]): unknown =>
    sendFrom(given, self, given, sendDirectly);

  /** The inherited `call` and `apply` are of this realm, and would pass for the caller. Compilers write both. */
  function standIn(inherited: Function, argumentsIn: (given: unknown[]) => unknown[]): Function {
    const trap = (_: Function, self: unknown, given: unknown[]): unknown =>
      self === traced || self === window.postMessage
        ? sendFrom(given, given[0], argumentsIn(given), trap)
        : apply(inherited, self, given);
    return new Proxy(inherited, { apply: trap });
  }
  const standIns = new Map<unknown, Function>([
    ['call', standIn(original.call, (given) => given.slice(1))],
    ['apply', standIn(original.apply, (given) => Array.from((given[1] ?? []) as unknown[]))],
  ]);

  const traced: Method = new Proxy(original, {
    apply: sendDirectly,
    get: (target, key) => standIns.get(key) ?? Reflect.get(target, key),
  });
  return traced;
}
