import type { Expected } from './expected-deliveries.ts';

/** What tracing must know of a bus that keeps its lists to itself. */
export interface Habits {
  /** The key of listeners that get every event. */
  readonly wildcard: unknown;
  /** A key such as `user.*` may stand for several events. */
  readonly patterns?: boolean;
  /** The bus handles a promise that a listener returns. */
  readonly awaited?: boolean;
  /** It may call listeners from methods that are not traced. */
  readonly hasOtherWaysIn?: boolean;
  /** The one event of a bus that has no names. */
  readonly event?: string | undefined;
  /** Sees each call's arguments first. True if the call is the bus's own affair, and no delivery of a publish. */
  intercepts?(args: unknown[]): boolean;
  /** Called before a deferred delivery runs. */
  onDeferred?(expected: Expected): void;
}
