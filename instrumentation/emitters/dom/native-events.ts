/** Tells the browser's own traffic from the app's, where Pubscope traces every target without being asked for one. */
import { chainOf } from '../members.ts';

/** Events that browsers fire, or that libraries expect them to, for which a page may have no `on…` property. */
const WITHOUT_HANDLER =
  /^(?:focus(?:in|out)|composition(?:start|update|end)|touch(?:start|move|end|cancel)|gesture(?:start|change|end)|orientationchange|textInput|dragexit|encrypted|(?:DOM|MS)[A-Z]\w+|(?:webkit|moz)\w+)$/;

const tracedByHand = new WeakSet<object>();
const messageCarriers = new WeakSet<object>();
let skipsNativeEvents = false;

export function leaveOutNativeEvents(): void {
  skipsNativeEvents = true;
}

/** A target or a prototype that the app passes to `traceEmitter` shows all its events. */
export function noteTracedByHand(target: object): void {
  tracedByHand.add(target);
}

/** Keeps the `message` events of a target, or of a prototype's instances, though it is the browser that fires them. */
export function keepMessagesOf(carrier: object): void {
  messageCarriers.add(carrier);
}

/** In development, React up to 18 calls each component and handler from an event of its own. */
export const isReactsTrampoline = (target: object, type: string): boolean =>
  skipsNativeEvents && type.startsWith('react-') && Reflect.get(target, 'localName') === 'react';

/** Whether listeners of this type wait for the browser. They are recorded only if the app dispatches to them. */
export function isLeftOut(target: object, type: string): boolean {
  if (!skipsNativeEvents) return false;
  if (isReactsTrampoline(target, type)) return true;
  if (type === 'message' && chainOf(target).some((link) => messageCarriers.has(link))) return false;
  return isNative(target, type) && !chainOf(target).some((link) => tracedByHand.has(link));
}

function isNative(target: object, type: string): boolean {
  const handler = `on${type}`;
  if (handler in target) return true;
  const isInPage = typeof document !== 'undefined' && (target === globalThis || 'nodeType' in target);
  return isInPage && (handler in globalThis || handler in document || WITHOUT_HANDLER.test(type));
}
