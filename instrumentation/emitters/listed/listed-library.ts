import type { PublishOwner } from '../../recorder/records.ts';
import type { Method } from '../members.ts';
import type { StoredListener } from './listed-entry.ts';

/** One call of a publish method. */
export interface PublishCall {
  readonly methodName: string;
  readonly receiver: unknown;
  readonly args: unknown[];
  /** The library handles a promise that a listener returns. */
  readonly awaited: boolean;
  /** The call may reach listeners that are not in the emitter's lists. */
  readonly blind: boolean;
  readonly owner?: PublishOwner | undefined;
}

/**
 * A library whose lists of listeners can be read. Its lists hold the app's own functions whenever the app could
 * look, so its rules of identity, order and removal need no imitating: recording wrappers stand in only during a
 * publish. Subscriptions are followed by comparing a list before and after each call.
 *
 * Each option serves at least two libraries. What only one library needs belongs in its adapter.
 */
export interface ListedLibrary<Self extends object = never> {
  /** The bus's name when its class has none worth showing. */
  readonly label: string | ((self: Self) => string);
  readonly publish: readonly string[];
  readonly subscribe: readonly string[];
  /** Like `subscribe`, but the listener goes first. */
  readonly prepend?: readonly string[];
  readonly unsubscribe: readonly string[];
  /** Methods that show or compare listeners. */
  readonly inspect?: readonly string[];

  keys(self: Self): Iterable<unknown>;
  /** One listener, a record of one, or an array of either. */
  get(self: Self, key: unknown): unknown;
  /** Needed where a list holds bare functions. */
  set?(self: Self, key: unknown, list: unknown): void;
  /** Needed where a list holds records. Returns undefined for a record of an unknown shape. */
  readRecord?(record: object): StoredListener | undefined;
  /** The app's function, where `stored` may be the library's `once` wrapper. `given` is what the app has just passed. */
  unwrapOnce?(stored: Method, given?: object): object;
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
  /** Changes a call, or splits it into several. `publish` calls the library, and records one publish. */
  aroundPublish?(self: Self, call: PublishCall, publish: (call: PublishCall) => unknown): unknown;

  /** The library publishes from deep in its own code, so more frames are needed to reach the app's. */
  readonly publishesItself?: boolean;
  /** The library reads a publish's second list of bare functions only after calling the first. */
  readonly readsListsInTurn?: boolean;
  /** Whether this publish reads a list again after it has begun to call it. */
  rereads?(key: unknown, publish: { readonly name: unknown; readonly awaited: boolean }): boolean;
  /** Of two equal listeners the library removes the newest, and not the oldest. */
  readonly removesNewest?: boolean;
  /** Subscribing returns a function or a disposable that unsubscribes. */
  readonly returnsHandle?: boolean;
}

/** Whether an event's name is the key of its list, so that its listeners can be found with no state for the emitter. */
export const hasPlainKeys = ({ keyOf, routes, nameOf }: ListedLibrary): boolean =>
  !keyOf && !routes && !nameOf;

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
