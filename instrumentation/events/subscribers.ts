/// <reference lib="esnext.disposable" preserve="true" />
import type { Subscription } from '../recorder/records.ts';

export type Action<T> = (payload: T) => unknown;

export interface SubscribeOptions<T> {
  /** `sync` (default): during the publish. `ui`: before the next paint. `background`: in a later, low-priority task. */
  schedule?: 'sync' | 'ui' | 'background' | undefined;
  /** Runs at publish; the action runs only for payloads that it accepts. */
  filter?: ((payload: T) => unknown) | undefined;
  /** The subscription lasts as long as this object, and does not keep it alive even if the action uses it. */
  owner?: object | undefined;
  /** Unsubscribes on abort. */
  signal?: AbortSignal | undefined;
  /** The subscriber's label in the trace. */
  name?: string | undefined;
}

/** Ends a subscription. Disposing again does nothing. */
export interface SubscriptionToken {
  dispose(): void;
  [Symbol.dispose](): void;
}

interface Handler<T> {
  readonly action: Action<T>;
  readonly filter: SubscribeOptions<T>['filter'];
}

/** @internal */
export interface Subscriber<T> {
  readonly token: SubscriptionToken;
  readonly schedule: NonNullable<SubscribeOptions<T>['schedule']>;
  readonly signal: AbortSignal | undefined;
  /** Undefined once the owner has been collected. */
  handler(): Handler<T> | undefined;
  /** A traced event's record of the subscription. */
  subscription?: Subscription | undefined;
}

// Each closure is made in a function of its own: closures of one scope keep each other's variables alive.
const strongly =
  <T>(handler: T) =>
  (): T =>
    handler;

/** The handler is the value of a weak key, so an action that closes over its owner does not keep it alive. */
const weakly =
  <T>(owner: WeakRef<object>, handlers: WeakMap<object, T>) =>
  (): T | undefined =>
    handlers.get(owner.deref()!);

/**
 * The subscribers of one event, oldest first.
 *
 * @internal
 */
export class Subscribers<T> {
  /** Set by a traced event. `dispose` is the token's function, if that was called. */
  onRemove: ((subscription: Subscription | undefined, dispose?: () => void) => void) | undefined;
  readonly #all = new Map<unknown, Subscriber<T>>();
  #snapshot: Subscriber<T>[] | undefined;
  #owners: FinalizationRegistry<SubscriptionToken> | undefined;

  snapshot(): readonly Subscriber<T>[] {
    this.#snapshot ??= [...this.#all.values()];
    return this.#snapshot;
  }

  add(
    action: Action<T>,
    { schedule = 'sync', filter, owner, signal }: SubscribeOptions<T> = {},
  ): SubscriptionToken {
    expect(typeof action === 'function', 'the action', 'a function');
    expect(!filter || typeof filter === 'function', 'filter', 'a function');
    expect(['sync', 'ui', 'background'].includes(schedule), 'schedule', "'sync', 'ui' or 'background'");
    expect(owner === undefined || Object(owner) === owner, 'owner', 'an object');
    expect(!signal || typeof signal.addEventListener === 'function', 'signal', 'an AbortSignal');
    const token = this.#newToken();
    if (signal?.aborted) return token;
    const held = { action, filter };
    const handler = owner ? weakly(new WeakRef(owner), new WeakMap([[owner, held]])) : strongly(held);
    if (owner) {
      this.#owners ??= new FinalizationRegistry(dispose);
      this.#owners.register(owner, token, token);
    }
    signal?.addEventListener('abort', token.dispose);
    this.#all.set(token, { token, schedule, signal, handler });
    this.#snapshot = undefined;
    return token;
  }

  find(actionOrToken: Action<T> | SubscriptionToken): Subscriber<T> | undefined {
    if (typeof actionOrToken === 'function') {
      for (const subscriber of this.#all.values()) {
        if (subscriber.handler()?.action === actionOrToken) return subscriber;
      }
    }
    const subscriber = this.#all.get(actionOrToken);
    return subscriber?.handler() ? subscriber : undefined;
  }

  remove(subscriber: Subscriber<T> | undefined, dispose?: () => void): void {
    if (!subscriber) return;
    const { token } = subscriber;
    this.#all.delete(token);
    this.#snapshot = undefined;
    this.#owners?.unregister(token);
    subscriber.signal?.removeEventListener('abort', token.dispose);
    this.onRemove?.(subscriber.subscription, dispose);
  }

  #newToken(): SubscriptionToken {
    const end = (): void => this.remove(this.#all.get(token), end);
    // The second key is the one that compilers use for `using` where the engine has none.
    const token = { dispose: end, [Symbol.dispose ?? Symbol.for('Symbol.dispose')]: end } as never;
    return token;
  }
}

const dispose = (token: SubscriptionToken): void => token.dispose();

function expect(holds: boolean, what: string, expected: string): void {
  if (!holds) throw new TypeError(`subscribe: ${what} must be ${expected}`);
}
