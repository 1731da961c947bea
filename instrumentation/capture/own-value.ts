/** An own data property. A getter is not called, and reads as undefined. */
export const ownValue = (object: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

/** The same, along the prototype chain, which a proxy can make endless. */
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
