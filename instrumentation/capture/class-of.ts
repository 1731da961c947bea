import { inheritedValue, ownValue } from './own-value.ts';

export interface ClassInfo {
  /** The nearest constructor's name. Empty for a plain object, of any realm. */
  readonly name: string;
  /** The nearest platform class that capture knows how to read, if any. */
  readonly builtin: string;
}

/** Those with a `Symbol.toStringTag` of their own, and those that only a native constructor gives away. */
const BUILTIN =
  /^(Map|Set|Weak(Map|Set|Ref)|Promise|Window|Generator|Date|RegExp|Error|DOMException|String|Number|Boolean|URL|URLSearchParams|Headers|FormData|File|Blob|(Shared)?ArrayBuffer|DataView|TypedArray|Image(Data|Bitmap)|OffscreenCanvas|Element|Node|Event)$/;

const PLAIN: ClassInfo = { name: '', builtin: '' };
const known = new WeakMap<object, ClassInfo>();

export const isNative = (code: unknown): boolean =>
  /\[native code]\s*}$/.test(Function.prototype.toString.call(code).slice(-40));

/** Goes by the prototypes' own data properties: `instanceof` fails across realms, and a tag can be a getter. */
export function classOf(object: object): ClassInfo {
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype || prototype === Object.prototype) return PLAIN;
  let info = known.get(prototype);
  if (!info) {
    let name = '';
    let builtin = '';
    for (let link: object | null = prototype, steps = 0; link && !builtin && steps < 50; steps++) {
      const constructor = ownValue(link, 'constructor');
      const own = typeof constructor === 'function' && ownValue(constructor, 'name');
      const tag = ownValue(link, Symbol.toStringTag);
      const platform = own && isNative(constructor) ? own : tag;
      if (typeof platform === 'string' && BUILTIN.test(platform)) builtin = platform;
      if (typeof own === 'string' && own !== 'Object') name ||= own.slice(0, 100);
      link = Object.getPrototypeOf(link) as object | null;
    }
    known.set(prototype, (info = { name: name || builtin, builtin }));
  }
  return info;
}

/**
 * Reads a property of a platform object with this realm's own accessor. That works across realms, passes by any
 * override in a subclass, and throws for an impostor.
 */
export function platform<T>(className: string, key: string, object: object): T {
  const Class =
    className === 'TypedArray'
      ? Object.getPrototypeOf(Int8Array)
      : (globalThis as Record<string, unknown>)[className];
  const value: unknown = Reflect.get((Class as { prototype: object }).prototype, key, object);
  return (
    typeof value === 'function' && key !== 'detail' && key !== 'data' ? value.call(object) : value
  ) as T;
}

/** An `Error` keeps its name and message in data properties, a `DOMException` behind accessors. */
export const errorField = (error: object, builtin: string, key: string): unknown =>
  builtin === 'Error' ? inheritedValue(error, key) : platform(builtin, key, error);
