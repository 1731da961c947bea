/** Tells a library's own listeners from the app's. One stack for each function and event answers for all its like. */
import { sourceOf } from '../capture/code-of.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Stack } from '../recorder/records.ts';
import { functionName } from '../recorder/subscription.ts';
import { isLibraryFrame } from './library-frames.ts';

/** What all closures of one function have in common. Bound functions have no text, and go by their name. */
interface ListenerCode {
  readonly isInApp: boolean;
  readonly isBound: boolean;
  /** For each event, where a library subscribed it, or null if the app had a part in that. */
  readonly stacks: Map<string, Stack | null>;
  /** How many of its closures are in `byFunction`. */
  remembered: number;
}

const MAX_CODES = 10_000;
/** Names that carry an id would otherwise cost a stack each. */
const MAX_EVENTS = 50;
/** A method is one function for all its objects and so is found at once. Remembering every closure would cost more. */
const MAX_REMEMBERED = 3;
/** A library that subscribes for the app does so within this many frames. A bound function may well be the app's. */
const NEAR_FRAMES = 2;
const NEAR_FRAMES_IF_BOUND = 4;

const byText = new Map<string, ListenerCode>();
const byFunction = new WeakMap<object, ListenerCode>();

function codeOf(listener: object): ListenerCode {
  const known = byFunction.get(listener);
  if (known) return known;
  const text = sourceOf(listener);
  const isBound = text.length < 60 && text.includes('[native code]');
  const key = isBound ? `bound ${functionName(listener)}` : text;
  let code = byText.get(key);
  if (!code) {
    if (byText.size >= MAX_CODES) byText.clear();
    const isInApp = !isBound && recorder.settings.isAppFunction!(text);
    code = { isInApp, isBound, stacks: new Map(), remembered: 0 };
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
  const { stacks } = codeOf(listener);
  const stack = stacks.has(event) ? stacks.get(event) : stacks.values().next().value;
  return stack ?? undefined;
}

/**
 * For a listener that is being subscribed, the stack of the library that does so for its own ends. Undefined if it is,
 * or may be, the app's. `takeStack` is called only the first time, and the stack is then not assumed.
 */
export function libraryStack(
  listener: object,
  event: string,
  takeStack: () => Stack | undefined,
): { readonly stack: Stack; readonly isAssumed: boolean } | undefined {
  if (typeof listener !== 'function') return undefined;
  const { isInApp, isBound, stacks } = codeOf(listener);
  if (isInApp) return undefined;
  const isAssumed = stacks.has(event) || stacks.size >= MAX_EVENTS;
  if (!isAssumed) {
    const taken = recorder.clock.stoppedFor(takeStack);
    const near = taken?.frames.slice(0, isBound ? NEAR_FRAMES_IF_BOUND : NEAR_FRAMES);
    stacks.set(event, near?.every(isLibraryFrame) ? taken! : null);
  }
  const stack = knownLibraryStack(listener, event);
  return stack && { stack, isAssumed };
}
