/** Tells a library's own listeners from the app's. The first stacks of a function and an event answer for the rest. */
import { sourceOf } from '../capture/code-of.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Stack } from '../recorder/records.ts';
import { functionName } from '../recorder/subscription.ts';
import { isLibraryFrame } from './library-frames.ts';

/** What the stacks of one function's subscriptions to one event have shown. */
interface Subscribed {
  /** Where a library first subscribed it. Undefined once the app has had a part in any. */
  stack: Stack | undefined;
  checksLeft: number;
}

/** What all closures of one function have in common. Bound functions have no text, and go by their name. */
interface ListenerCode {
  readonly isInApp: boolean;
  /** It is bound, or passes its call on, so each of its closures may stand for another function, such as the app's. */
  readonly mayWrap: boolean;
  readonly byEvent: Map<string, Subscribed>;
  /** How many of its closures are in `byFunction`. */
  remembered: number;
}

const MAX_CODES = 10_000;
/** Names that carry an id would otherwise cost a stack each. */
const MAX_EVENTS = 50;
/** A method is one function for all its objects and so is found at once. Remembering every closure would cost more. */
const MAX_REMEMBERED = 3;
/** How many subscriptions get a stack, and within how many frames a library that subscribes for the app does so. */
const PLAIN = { checks: 1, nearFrames: 2 };
const WRAPPER = { checks: 32, nearFrames: 5 };
const PASSES_ON = /\.(?:call|apply)\(/;

const byText = new Map<string, ListenerCode>();
const byFunction = new WeakMap<object, ListenerCode>();

function codeOf(listener: object): ListenerCode {
  const known = byFunction.get(listener);
  if (known) return known;
  // Stopping the clock has its own cost, and matters only to a subscriber that is being timed.
  return recorder.running ? recorder.clock.stoppedFor(() => codeByText(listener)) : codeByText(listener);
}

function codeByText(listener: object): ListenerCode {
  const text = sourceOf(listener);
  const isBound = text.length < 60 && text.includes('[native code]');
  const key = isBound ? `bound ${functionName(listener)}` : text;
  let code = byText.get(key);
  if (!code) {
    if (byText.size >= MAX_CODES) byText.clear();
    const isInApp = !isBound && recorder.settings.isAppFunction!(text);
    code = { isInApp, mayWrap: isBound || PASSES_ON.test(text), byEvent: new Map(), remembered: 0 };
    byText.set(key, code);
  }
  if (code.remembered++ < MAX_REMEMBERED) byFunction.set(listener, code);
  return code;
}

export const isWrittenInApp = (listener: object): boolean =>
  typeof listener === 'function' && codeOf(listener).isInApp;

/** Where a library has subscribed this function: to this event, or else to its first. */
export function knownLibraryStack(listener: object, event: string): Stack | undefined {
  if (typeof listener !== 'function') return undefined;
  const { byEvent } = codeOf(listener);
  return (byEvent.get(event) ?? byEvent.values().next().value)?.stack;
}

/**
 * For a listener that is being subscribed, the stack of the library that does so for its own ends. Undefined if it is,
 * or may be, the app's. `takeStack` is called only for the first few, whose stacks are not assumed.
 */
export function libraryStack(
  listener: object,
  event: string,
  takeStack: () => Stack | undefined,
): { readonly stack: Stack; readonly isAssumed: boolean } | undefined {
  if (typeof listener !== 'function') return undefined;
  const { isInApp, mayWrap, byEvent } = codeOf(listener);
  if (isInApp) return undefined;
  const known = byEvent.get(event);
  if (known ? known.checksLeft === 0 : byEvent.size >= MAX_EVENTS) {
    const stack = knownLibraryStack(listener, event);
    return stack && { stack, isAssumed: true };
  }
  const { checks, nearFrames } = mayWrap ? WRAPPER : PLAIN;
  const stack = recorder.clock.stoppedFor(takeStack);
  if (!stack?.frames.slice(0, nearFrames).every(isLibraryFrame)) {
    byEvent.set(event, { stack: undefined, checksLeft: 0 });
    return undefined;
  }
  if (known) known.checksLeft--;
  else byEvent.set(event, { stack, checksLeft: checks - 1 });
  return { stack, isAssumed: false };
}
