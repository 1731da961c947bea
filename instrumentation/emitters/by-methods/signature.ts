import { isFunction, isObject } from '../members.ts';
import { type Methods, toList } from '../trace-options.ts';
import type { Tracing } from '../tracing.ts';
import { WrappedBus } from '../wrapped/wrapped-bus.ts';

/** The key of the one event of a bus that has no names. */
const ONLY_EVENT = Symbol('only event');

/** The roles of one bus's arguments. */
export class Signature {
  /** The first argument is the event's name. */
  readonly named: boolean;
  readonly #firstAfterName: number;

  constructor(methods: Methods, { named }: { readonly named: boolean | undefined }) {
    this.named = named ?? !/^(publish|next)$/.test(toList(methods.publish)[0]!);
    this.#firstAfterName = this.named ? 1 : 0;
  }

  /** The event of a publish. */
  keyOf(args: unknown[]): unknown {
    return this.named ? args[0] : ONLY_EVENT;
  }

  /** The events of a call that subscribes or unsubscribes. */
  keysOf(args: unknown[]): unknown[] {
    const key = this.keyOf(args);
    return Array.isArray(key) ? [key].flat() : [key];
  }

  payloadOf(args: unknown[]): unknown[] {
    // A message that is routed by its class or type is its own payload.
    const isMessage = args.length === 1 && isObject(args[0]);
    return this.named && !isMessage ? args.slice(1) : args;
  }

  /** The arguments that are neither the name nor the listener. */
  extraArgsOf(args: unknown[], listenerAt: number): unknown[] {
    return args.filter((_, at) => at >= this.#firstAfterName && at !== listenerAt);
  }

  /** As `findIndex` gives it. A priority may come before the listener, and a context after. */
  listenerAt(args: unknown[]): number {
    return args.findIndex((arg, at) => at >= this.#firstAfterName && isFunction(arg));
  }
}

/** What each replaced method needs to know. */
export interface Patching {
  readonly tracing: Tracing;
  readonly signature: Signature;
  wrappedBusOf(receiver: unknown): WrappedBus;
}
