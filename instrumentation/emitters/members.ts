/** Looks at an emitter's methods without running the app's code where that can be avoided. */
import { ownValue } from '../capture/own-value.ts';
import { FOREIGN_ORIGINAL_KEYS } from './adapters/foreign-wrappers.ts';

export type Method = (this: unknown, ...args: unknown[]) => unknown;

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' ? value !== null : typeof value === 'function';

export const isFunction = (value: unknown): value is Method => typeof value === 'function';

/** On the global object of a `vm` context, such as a test runner's `window`, `Object.hasOwn` is true of inherited keys too. */
export const owns = (target: object, name: string): boolean =>
  Object.getOwnPropertyDescriptor(target, name) !== undefined;

export const isPrototype = (target: object): boolean => owns(target, 'constructor');

export function getterOf(target: object, name: string): (() => unknown) | undefined {
  const owner = chainOf(target).find((link) => owns(link, name));
  return owner && Object.getOwnPropertyDescriptor(owner, name)!.get;
}

/** A getter is for instances: on a prototype it may throw, or bind a method to the prototype. */
export const memberOf = (target: object, name: string): unknown =>
  isPrototype(target) && getterOf(target, name) ? undefined : Reflect.get(target, name);

export const hasMethods = (target: object, ...names: string[]): boolean =>
  names.every((name) => typeof memberOf(target, name) === 'function');

/** The names of its methods, its own and inherited. */
export const methodNames = (target: object): string[] => [
  ...new Set(
    chainOf(target)
      .filter((link) => link !== Object.prototype)
      .flatMap((link) => Object.entries(Object.getOwnPropertyDescriptors(link)))
      .filter(([key, { value }]) => key !== 'constructor' && typeof value === 'function')
      .map(([key]) => key),
  ),
];

/** The object and its prototypes, nearest first. */
export function chainOf(target: object): object[] {
  const links = [];
  for (let link: object | null = target; link; link = Object.getPrototypeOf(link) as object | null)
    links.push(link);
  return links;
}

/** Each definition of a method, from the last override to the first. */
export const definitionsOf = (target: object, name: string): Method[] =>
  chainOf(target)
    .map((link) => ownValue(link, name))
    .filter((value): value is Method => typeof value === 'function');

/** Shared by all copies of the library, so that only one of them traces an emitter. It holds what the method calls. */
export const PATCHED = Symbol.for('pubscope.patched');

/** Where wrappers keep what they wrap. */
const ORIGINAL_KEYS = [PATCHED, ...FOREIGN_ORIGINAL_KEYS];
const MAX_WRAPPERS = 20;

/** The method under all the wrappers that say what they wrap. */
export function innermostOf(method: Method): Method {
  let inner = method;
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const outer = inner;
    const wrapped = ORIGINAL_KEYS.map((key) => ownValue(outer, key)).find(isFunction);
    if (!wrapped) break;
    inner = wrapped;
  }
  return inner;
}

/**
 * Whether a method's source has this pattern; the names of the fields that it uses survive minifying. Another
 * patcher may hide any one method, so this is for where shape cannot tell, and never an adapter's only sign.
 */
export const mentions = (target: object, name: string, pattern: RegExp): boolean =>
  definitionsOf(target, name).some((method) =>
    [method, innermostOf(method)].some((each) => pattern.test(Function.prototype.toString.call(each))),
  );
