/**
 * A message's `source` is the window of the function that called the platform's `postMessage`. So a plain wrapper on
 * one frame's method would make every message from another frame seem to come from the frame itself.
 * A proxy's trap is given its arguments in an array of the caller's realm, and so can have that realm make the call.
 */
import type { Method } from '../emitters/members.ts';
import type { Callee } from '../recorder/stacks/raw-frames.ts';
import { duringSend } from './sent-messages.ts';

type Send = (post: Method, target: unknown, args: unknown[], site: Callee) => unknown;

/** On each traced realm's `Array`, which is all that a trap can reach of it. */
const SEND = Symbol.for('pubscope.send');

const { apply } = Reflect;

const send: Send = (post, target, args, site) =>
  duringSend(window, args, site, () => apply(post, target, args));

export function traceWindowSending(): void {
  const original = window.postMessage as Method;

  /** `given` is the array that a trap was given. */
  function sendFrom(given: unknown[], self: unknown, args: unknown[], site: Callee): unknown {
    const target = self ?? window;
    const callersSend = Reflect.get(given.constructor, SEND) as Send | undefined;
    if (callersSend) return callersSend(original, target, args, site);
    // The caller's realm is not traced. In V8, one of its built-in functions counts as its code.
    const post = apply.bind(undefined, original, target) as () => void;
    return duringSend(window, args, site, () => given.forEach.call([args], post));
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
  Reflect.defineProperty(Array, SEND, { value: send, configurable: true });
  Reflect.defineProperty(window, 'postMessage', { value: traced });
}
