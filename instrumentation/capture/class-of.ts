import { mayBeMinified } from '../../trace/source/code-fingerprint.ts';
import { codeOf, isNative } from './code-of.ts';
import { inheritedValue, MAX_PROTOTYPES, ownValue, prototypeOf, prototypeValue } from './own-value.ts';

export interface ClassInfo {
  /** The nearest constructor's name. Undefined for a plain object, of any realm. */
  readonly name: string | undefined;
  /** The fingerprint of the class, if its name may not be the one that its author gave it. */
  readonly code: string | undefined;
  /** `name` as a payload has it: with `#` and `code` after it, for the reader to replace. */
  readonly label: string | undefined;
  /** The nearest platform class that capture knows how to read, if any. */
  readonly builtin: string | undefined;
  /** `builtin` belongs to a DOM written in JavaScript, such as jsdom, which this realm's accessors do not know. */
  readonly isEmulated?: boolean;
}

/** Those with a `Symbol.toStringTag` of their own, and those that only a native constructor gives away. */
const BUILTIN =
  /^(Map|Set|Weak(Map|Set|Ref)|Promise|Window|Generator|Date|RegExp|Error|DOMException|String|Number|Boolean|URL|URLSearchParams|Headers|FormData|File|Blob|(Shared)?ArrayBuffer|DataView|TypedArray|Image(Data|Bitmap)|OffscreenCanvas|Element|Node|Event)$/;

/** A method that tells each class of an emulated DOM from an app's class of that name. happy-dom sets no tags. */
const DOM_METHODS = Object.entries({
  Event: 'composedPath',
  Element: 'getAttributeNS',
  Node: 'compareDocumentPosition',
  Window: 'getComputedStyle',
});

const PLAIN: ClassInfo = { name: undefined, code: undefined, label: undefined, builtin: undefined };
const known = new WeakMap<object, ClassInfo>();

/** Goes by the prototypes' own data properties: `instanceof` fails across realms, and a tag can be a getter. */
export function classOf(object: object): ClassInfo {
  const prototype = prototypeOf(object);
  if (!prototype || prototype === Object.prototype) return PLAIN;
  let info = known.get(prototype);
  if (!info) {
    const { name, builtin, isEmulated } = readChain(prototype);
    const code = codeIfMinified(ownValue(prototype, 'constructor'));
    info = { name, builtin, isEmulated, code, label: name && code ? `${name}#${code}` : name };
    known.set(prototype, info);
  }
  return info;
}

function codeIfMinified(Class: unknown): string | undefined {
  if (typeof Class !== 'function' || isNative(Class)) return undefined;
  const name = ownValue(Class, 'name');
  return typeof name === 'string' && mayBeMinified(name) ? codeOf(Class) : undefined;
}

function readChain(prototype: object): Pick<ClassInfo, 'name' | 'builtin' | 'isEmulated'> {
  let name: string | undefined;
  let link: object | null = prototype;
  for (let steps = 0; link && steps < MAX_PROTOTYPES; steps++) {
    const constructor = prototypeValue(link, 'constructor');
    const className = typeof constructor === 'function' ? ownValue(constructor, 'name') : undefined;
    const isNamed = typeof className === 'string' && className !== '';
    if (isNamed && className !== 'Object') name ??= className.slice(0, 100);
    const isNativeClass = isNamed && isNative(constructor);
    const emulated = isNamed && !isNativeClass ? emulatedClass(link, className) : undefined;
    if (emulated) return { name, builtin: emulated, isEmulated: true };
    const platformName = isNativeClass ? className : ownValue(link, Symbol.toStringTag);
    if (typeof platformName === 'string' && BUILTIN.test(platformName)) {
      return { name: name ?? platformName, builtin: platformName };
    }
    link = prototypeOf(link);
  }
  return { name, builtin: undefined };
}

function emulatedClass(prototype: object, className: string): string | undefined {
  return DOM_METHODS.find(
    ([name, method]) => className.endsWith(name) && Object.hasOwn(prototype, method),
  )?.[0];
}

/** By the first definition of `key`, which is the DOM's own and not a subclass's. */
function readEmulated(object: object, key: string): unknown {
  let owner = object;
  let link: object | null = object;
  for (let steps = 0; link && steps < MAX_PROTOTYPES; steps++) {
    if (Object.hasOwn(link, key)) owner = link;
    link = prototypeOf(link);
  }
  return Reflect.get(owner, key, object);
}

/**
 * Reads a property of a platform object with this realm's own accessor. That works across realms, passes by any
 * override in a subclass, and throws for an impostor.
 */
export function platform<T>(className: string, key: string, object: object): T {
  if (classOf(object).isEmulated) return readEmulated(object, key) as T;
  const Class =
    className === 'TypedArray'
      ? Object.getPrototypeOf(Int8Array)
      : (globalThis as Record<string, unknown>)[className];
  const value: unknown = Reflect.get((Class as { prototype: object }).prototype, key, object);
  // An event's `detail` or `data` may be a function of the app's.
  const isMethod = typeof value === 'function' && key !== 'detail' && key !== 'data';
  return (isMethod ? value.call(object) : value) as T;
}

/** An `Error` keeps its name and message in data properties, a `DOMException` behind accessors. */
export const errorField = (error: object, builtin: string, key: string): unknown =>
  builtin === 'Error' ? inheritedValue(error, key) : platform(builtin, key, error);
