/** An own data property. A getter is not called, and reads as undefined. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

export const GETTER = Symbol();

/** An own property's value, or `GETTER` if it has one. */
export function valueOrGetter(object: object, key: PropertyKey): unknown {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor?.get ? GETTER : descriptor?.value;
}

/** `ownValue` along the prototype chain, which a proxy can make endless. */
export function inheritedValue(object: object | null, key: PropertyKey): unknown {
  for (
    let steps = 0;
    object && steps < 50;
    steps++, object = Object.getPrototypeOf(object) as object | null
  ) {
    const descriptor = Object.getOwnPropertyDescriptor(object, key);
    if (descriptor) return descriptor.value;
  }
  return undefined;
}
