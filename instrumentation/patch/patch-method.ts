/** Puts a function in the place of a method, on an object of the app's or of the platform's. */

export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Undo = () => void;

/** `proceed` calls the original on the same `this`. */
export type Around = (proceed: (args: unknown[]) => unknown, args: unknown[], self: unknown) => unknown;

/** Makes `value` an own method. No key becomes enumerable. Returns false if `owner` refuses, as a frozen object does. */
export function defineMethod(owner: object, name: PropertyKey, value: Method): boolean {
  const isOwnField = 'value' in (Object.getOwnPropertyDescriptor(owner, name) ?? {});
  const descriptor = isOwnField ? { value } : { value, writable: true, configurable: true };
  return Reflect.defineProperty(owner, name, descriptor);
}

/** Stands for a method that `owner` inherits, which may yet be replaced, as `emit` is by `node:domain`. */
const inherited = (owner: object, name: PropertyKey, method: Method): Method =>
  new Proxy(method, {
    apply: (_, self, args) =>
      Reflect.apply(Reflect.get(Object.getPrototypeOf(owner), name, owner), self, args),
  });

/**
 * Replaces a method, if there is one, with what `replace` makes of it. A proxy of the original keeps its name, length
 * and properties, and prints as native code. Undoing leaves a replacement that someone has wrapped since.
 */
export function patchMethod(owner: object, name: PropertyKey, replace: (original: Method) => Method): Undo {
  const method = Reflect.get(owner, name) as Method;
  if (typeof method !== 'function') return () => {};
  const isOwn = Object.getOwnPropertyDescriptor(owner, name) !== undefined;
  const replacement = replace(isOwn ? method : inherited(owner, name, method));
  // An assignment respects a setter, such as those that test runners put on the global object.
  if (isOwn) Reflect.set(owner, name, replacement);
  else defineMethod(owner, name, replacement);
  return () => {
    if (Reflect.get(owner, name) !== replacement) return;
    if (isOwn) Reflect.set(owner, name, method);
    else Reflect.deleteProperty(owner, name);
  };
}

/** Has each call of a method go through `around`. */
export function intercept(owner: object, name: PropertyKey, around: Around): Undo {
  const apply = (original: Method, self: unknown, args: unknown[]): unknown =>
    around((given) => Reflect.apply(original, self, given), args, self);
  return patchMethod(owner, name, (original) => new Proxy(original, { apply }));
}

/** The same for `new`. The class stays the `constructor` of its instances. */
export function interceptConstructor(
  owner: object,
  name: string,
  around: (construct: (args: unknown[]) => object, args: unknown[]) => object,
): void {
  const construct = (Class: Method, args: unknown[], newTarget: Function): object =>
    around((given) => Reflect.construct(Class, given, newTarget), args);
  patchMethod(owner, name, (Class) => {
    const replacement = new Proxy(Class, { construct });
    Reflect.set(Class.prototype, 'constructor', replacement);
    return replacement;
  });
}
