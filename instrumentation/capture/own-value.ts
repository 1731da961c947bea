/** An own data property. A getter is not called, and reads as undefined. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

/**
 * The same for a prototype. `--frozen-intrinsics` and SES turn the built-in prototypes' values into accessors, and
 * leave each value on its getter.
 */
export function prototypeValue(prototype: object, key: PropertyKey): unknown {
  const { get, value } = Object.getOwnPropertyDescriptor(prototype, key) ?? {};
  return get ? (ownValue(get, 'value') ?? ownValue(get, 'originalValue')) : value;
}

export const GETTER = Symbol();

/** An own property's value, or `GETTER` if it has one. */
export function valueOrGetter(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? GETTER : descriptor?.value;
}

/** A proxy can make a chain of prototypes endless. */
export const MAX_PROTOTYPES = 50;

export const prototypeOf = (object: object): object | null => Object.getPrototypeOf(object) as object | null;

/** `ownValue` along the prototype chain. */
export function inheritedValue(object: object, key: PropertyKey): unknown {
  let link: object | null = object;
  for (let steps = 0; link && steps < MAX_PROTOTYPES; steps++) {
    const descriptor = Object.getOwnPropertyDescriptor(link, key);
    if (descriptor) return descriptor.get ? prototypeValue(link, key) : descriptor.value;
    link = prototypeOf(link);
  }
  return undefined;
}
