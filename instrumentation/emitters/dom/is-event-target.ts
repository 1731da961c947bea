import { ownValue } from '../../capture/own-value.ts';
import { chainOf, hasMethods } from '../members.ts';

const isStandard = (link: object): boolean =>
  ownValue(link, Symbol.toStringTag) === 'EventTarget' && Object.hasOwn(link, 'dispatchEvent');

/** Its tag is a getter, and it still has Internet Explorer's methods. */
const isHappyDoms = (link: object): boolean =>
  [Symbol.toStringTag, 'dispatchEvent', 'attachEvent'].every((key) => Object.hasOwn(link, key));

/** Vitest's `window` is Node's global object, with the methods of an emulated window copied onto it. */
const isCopiedWindow = (target: object): boolean =>
  target === globalThis && hasMethods(target, 'addEventListener', 'removeEventListener', 'dispatchEvent');

/** Of a browser, Node, jsdom or happy-dom, and of any realm. */
export const isEventTarget = (target: object): boolean =>
  chainOf(target).some((link) => isStandard(link) || isHappyDoms(link)) || isCopiedWindow(target);

export function isOfHappyDom(target: object): boolean {
  const node: object = target === globalThis ? (globalThis.document ?? target) : target;
  return chainOf(node).some(isHappyDoms);
}
