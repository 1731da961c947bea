/**
 * A library whose lists of listeners can be read. Its lists hold the app's own functions whenever the app could
 * look, so its rules of identity, order and removal need no imitating: recording wrappers stand in only during a
 * publish. Subscriptions are followed by comparing a list before and after each call.
 */
export interface ListedLibrary<Self extends object = never> {
  /** The bus's name when its class has none worth showing. */
  readonly label: string | ((self: Self) => string);
  readonly publish: readonly string[];
  /** Those of `publish` that handle a promise which a listener returns. */
  readonly awaiting?: readonly string[];
  readonly subscribe: readonly string[];
  /** Like `subscribe`, but the listener goes first. */
  readonly prepend?: readonly string[];
  /** Like `subscribe`, but to the emitter that is the first argument. */
  readonly subscribeToOther?: readonly string[];
  readonly unsubscribe: readonly string[];
  /** Methods that show or compare listeners. */
  readonly inspect?: readonly string[];

  keys(self: Self): Iterable<unknown>;
  /** One listener, a record of one, or an array of either. */
  get(self: Self, key: unknown): unknown;
  /** Needed where a list holds bare functions. */
  set?(self: Self, key: unknown, list: unknown): void;
  /** The key of an event's own list, or undefined if the name may stand for several. Default: it as a property key. */
  keyOf?(self: Self, name: unknown): unknown;
  /** The lists that publishing `name` reaches. Default: its own, and the `wildcard` one. */
  routes?(self: Self, name: unknown): readonly unknown[];
  /** The key of the list that gets every event. */
  readonly wildcard?: string;
  /** Default: whether it is the `wildcard` key. */
  isWildcard?(key: unknown): boolean;
  /** What to call a key that is no name. */
  nameOf?(key: unknown): unknown;
  /** The payload of a publish. Default: the arguments after the name. */
  payload?(args: unknown[]): unknown[];
  /** Whether a publish may reach subscribers that are not in these lists. */
  reachesFurther?(self: Self, args: unknown[]): boolean;
  /** For a publish of several events: calls `one` for each and returns true. */
  split?(self: Self, args: unknown[], one: (args: unknown[], receiver?: object) => void): boolean;

  /** It publishes from deep in its own code, so more frames are needed to reach the app's. */
  readonly publishesItself?: boolean;
  /** It reads a publish's second list only after calling the first. */
  readonly staged?: boolean;
  /** For a staged library: whether this publish reads a list again after it has begun to call it. */
  rereads?(key: unknown, publish: { readonly name: unknown; readonly awaited: boolean }): boolean;
  /** Its `once` wrapper does not say which function it stands for. */
  readonly hidesOnce?: boolean;
  /** It calls listeners from the list itself, and not from a copy. */
  readonly callsInPlace?: boolean;
  /** Of two equal listeners it removes the newest, and not the oldest. */
  readonly removesNewest?: boolean;
  /** Subscribing returns a function or a disposable that unsubscribes. */
  readonly returnsHandle?: boolean;
  /** Other libraries call the listeners in its records. `comparedBy` are its methods that need the very functions. */
  readonly sharesRecords?: { readonly comparedBy: readonly string[] };
  /** Its methods do not use `this`. */
  readonly detached?: boolean;
}

export const toPropertyKey = (name: unknown): PropertyKey => (typeof name === 'symbol' ? name : String(name));

/** The key of an event's own list, or undefined if the name may stand for several. */
export const listKeyOf = (library: ListedLibrary, self: never, name: unknown): unknown =>
  library.keyOf ? library.keyOf(self, name) : toPropertyKey(name);

/** The keys of the lists that publishing `name` reaches. */
export function keysReachedBy(library: ListedLibrary, self: never, name: unknown): readonly unknown[] {
  if (library.routes) return library.routes(self, name);
  const key = listKeyOf(library, self, name);
  const { wildcard } = library;
  return wildcard === undefined || wildcard === key ? [key] : [key, wildcard];
}
