type Method = (this: unknown, ...args: unknown[]) => unknown;

/** `proceed` calls the original on the same `this`. */
export type Around = (proceed: (args: unknown[]) => unknown, args: unknown[], self: unknown) => unknown;

/** Puts `around` in the way of a method, which keeps its name and properties. One that is not there stays away. */
export function intercept(owner: object, name: PropertyKey, around: Around): void {
  const method = Reflect.get(owner, name) as Method | undefined;
  if (!method) return;
  const isOwn = Object.hasOwn(owner, name);
  // An inherited method may yet be replaced, as `emit` is by `node:domain`.
  const original = (): Method => (isOwn ? method : Reflect.get(Object.getPrototypeOf(owner), name));
  const value = new Proxy(method, {
    apply: (_, self, args) => around((given) => Reflect.apply(original(), self, given), args, self),
  });
  Reflect.defineProperty(owner, name, { value, writable: true, configurable: true });
}
