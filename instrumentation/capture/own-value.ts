/** An own data property. A getter is not called, and reads as undefined. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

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
    if (descriptor) return descriptor.value;
    link = prototypeOf(link);
  }
  return undefined;
}
