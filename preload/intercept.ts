type Method = (this: unknown, ...args: unknown[]) => unknown;

/** `proceed` calls the original on the same `this`. */
type Around = (proceed: (args: unknown[]) => unknown, args: unknown[], self: unknown) => unknown;

/** Puts `around` in the way of a method, which keeps its name and properties. One that is not there stays away. */
export function intercept(owner: object, name: string, around: Around): void {
  const original = Reflect.get(owner, name) as Method | undefined;
  if (!original) return;
  const value = new Proxy(original, {
    apply: (_, self, args) => around((given) => Reflect.apply(original, self, given), args, self),
  });
  Reflect.defineProperty(owner, name, { value, writable: true, configurable: true });
}
