import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish } from '../../recorder/publish.ts';
import type { Bus, Publish, Subscription } from '../../recorder/records.ts';
import { beginSubscription, endSubscription } from '../../recorder/subscription.ts';
import { duringUnsubscribe } from '../../recorder/unsubscribing.ts';
import type { Adapter } from '../adapter.ts';
import { appCall, asAppCall, runSubscriber } from '../app-call.ts';
import { attempt } from '../attempt.ts';
import { dataToken } from '../data-token.ts';
import { LibrarySite } from '../deep-site.ts';
import { busOf } from '../emitter-bus.ts';
import { hasMethods, isFunction, mentions, type Method } from '../members.ts';
import { perEmitter } from '../per-emitter.ts';
import { beginNamed } from '../try-publish.ts';

interface Observer {
  next?: Method;
  error?: Method;
  complete?: Method;
}

interface Subscriber {
  next: Method;
  closed?: boolean;
  add(teardown: () => void): void;
  /** The next link of a pipe. The last one holds the app's observer, and catches its errors. */
  destination?: Link;
}

interface Link extends Partial<Subscriber> {
  /** The app's observer in version 7. */
  partialObserver?: Observer;
  /** The app's function in version 6, on the link that has a `_context`. */
  _next?: Method;
}

type Deliver = (next: Method, self: unknown, value: unknown) => unknown;

interface State {
  readonly bus: Bus;
  readonly subscriptions: Set<Subscription>;
  /** The latest values of a subject that replays them, to tie a replay to its publish. */
  readonly remembered: { publish: Publish; token: unknown }[];
  /** The publish of the `next` under way, if that is recorded. */
  open: Publish | undefined;
  /** Whether the subject's own code is running a `next`. False while a subscriber runs. */
  isPublishing: boolean;
}

const REMEMBERED = 100;

const followed = new WeakSet<object>();

const stateOf = perEmitter((self: object): State => {
  const state: State = {
    bus: busOf(self, 'Subject'),
    subscriptions: new Set(),
    remembered: [],
    open: undefined,
    isPublishing: false,
  };
  for (const subscriber of (self as { observers?: Subscriber[] }).observers ?? []) follow(state, subscriber);
  return state;
});

function observerIn(link: Link): Observer | undefined {
  if (!('_context' in link)) return link.partialObserver;
  return link._next ? { next: link._next } : {};
}

function appObserver(subscriber: Subscriber): Observer | undefined {
  let link = subscriber.destination;
  for (let steps = 0; link && !observerIn(link) && steps < 100; steps++) link = link.destination;
  return link && observerIn(link);
}

function rememberValue({ remembered }: State, publish: Publish, value: unknown): void {
  remembered.push({ publish, token: dataToken(value) });
  if (remembered.length > REMEMBERED) remembered.shift();
}

/** The publish under way, or else the latest one of a value that is being replayed. */
function publishOf(state: State, value: unknown): Publish | undefined {
  if (state.isPublishing) return state.open;
  const token = dataToken(value);
  return state.remembered.findLast((each) => Object.is(each.token, token))?.publish;
}

/** Without `site`, the subscriber counts as adopted. `given` is the app's function, where a subclass hides it. */
function follow(state: State, subscriber: Subscriber, site?: LibrarySite, given?: object): void {
  if (followed.has(subscriber) || subscriber.closed || !isFunction(subscriber.add)) return;
  followed.add(subscriber);
  const observer = appObserver(subscriber);
  const subscription = beginSubscription(
    state.bus,
    state.bus.name,
    given ?? observer?.next ?? subscriber,
    site,
    {
      adopted: site === undefined,
    },
  );
  if (!subscription) return;
  state.subscriptions.add(subscription);

  const deliver: Deliver = (next, self, value) => {
    const { isPublishing } = state;
    const publish = publishOf(state, value);
    state.isPublishing = false;
    try {
      const delivery = publish ? addDelivery(publish, subscription, 'queued') : undefined;
      return runSubscriber(delivery, next, self, [value]);
    } finally {
      state.isPublishing = isPublishing;
    }
  };
  const release = intercept(subscriber, deliver);
  subscriber.add(function teardown() {
    state.subscriptions.delete(subscription);
    duringUnsubscribe(new LibrarySite(teardown), undefined, () => endSubscription(subscription));
    // Version 6 subscribes with the same object again, as in `retry`.
    followed.delete(subscriber);
    release?.();
  });
}

/**
 * Sends a subscriber's values through `deliver`. With no pipe, that is inside the library's `catch`, where the
 * observer's errors and promises can be seen. A link of a pipe may be used again, so that gives a way to undo it.
 */
function intercept(subscriber: Subscriber, deliver: Deliver): (() => void) | undefined {
  const last = subscriber.destination;
  const observer = last && observerIn(last);
  if (!last || !observer?.next) {
    const { next } = subscriber;
    subscriber.next = (value) =>
      subscriber.closed ? next.call(subscriber, value) : deliver(next, subscriber, value);
    return () => {
      subscriber.next = next;
    };
  }
  if (last.partialObserver) {
    last.partialObserver = {
      next: (value) => deliver(observer.next!, observer, value),
      get error() {
        return observer.error?.bind(observer);
      },
      get complete() {
        return observer.complete?.bind(observer);
      },
    } as Observer;
  } else {
    last._next = function (value) {
      return deliver(observer.next!, this, value);
    };
  }
  return undefined;
}

/** Version 6's `ReplaySubject` copies one of the last two to each instance, as its `next`. */
const PUBLISH = ['next', 'nextInfiniteTimeWindow', 'nextTimeWindow'];

/** The fields in which subjects keep values for later subscribers, in versions 6 and 7. */
const KEPT_VALUES = ['_value', '_buffer', '_events', 'hasNext'];

const keepsValues = (self: object): boolean =>
  attempt(() => KEPT_VALUES.some((field) => field in self)) ?? false;

/** Its `emit` calls `super.next`, which passes by a `next` that was replaced on the instance or a subclass. */
const isAngularEmitter = (target: object): boolean => mentions(target, 'subscribe', /\.__isAsync\b/);

export const rxjs: Adapter = {
  recognises: (target) => hasMethods(target, 'next', 'subscribe', 'asObservable', '_subscribe'),
  trace(tracing) {
    tracing.patch(
      isAngularEmitter(tracing.target) ? [...PUBLISH, 'emit'] : PUBLISH,
      (original) =>
        function method(...args) {
          const self = tracing.emitterOf(this);
          const state = stateOf(self);
          const { bus, open, isPublishing } = state;
          if (isPublishing) return original.apply(this, args);
          const publish = beginNamed(bus, bus.name, args.slice(0, 1), method);
          const replays = keepsValues(self);
          if (publish && replays) rememberValue(state, publish, args[0]);
          state.open = publish;
          state.isPublishing = true;
          try {
            return original.apply(this, args);
          } finally {
            state.open = open;
            state.isPublishing = false;
            // A value that is kept may find its subscribers later.
            if (publish) endPublish(publish, replays && publish.deliveryCount === 0);
          }
        },
    );
    tracing.patch(['subscribe'], (original) => asAppCall(original, { listenerAt: 0 }));
    tracing.patch(
      // A subclass's `_subscribe` need not call its parent's, but all share `_trySubscribe`.
      ['_trySubscribe', '_subscribe'],
      (original) =>
        function method(...args) {
          try {
            // Each operator of a pipe puts about five frames between the app and the subject.
            const site = new LibrarySite(appCall()?.method ?? method, { calledByLibrary: method });
            const self = tracing.emitterOf(this);
            // A subject with a destination, such as a web socket's, hands its subscribers to another.
            const handsOn = tracing.isPrototype && 'destination' in self;
            const given = '__isAsync' in self ? appCall()?.listener : undefined;
            // A closed one throws, and leaves the subscriber open.
            const isClosed = (self as { closed?: boolean }).closed === true;
            if (!handsOn && !isClosed) follow(stateOf(self), args[0] as Subscriber, site, given);
          } catch {
            // It goes untraced.
          }
          return original.apply(this, args);
        },
    );
    // This one drops its observers without telling them.
    tracing.patch(
      ['unsubscribe'],
      (original) =>
        function method(...args) {
          const { bus, subscriptions } = stateOf(tracing.emitterOf(this));
          duringUnsubscribe(method, { bus, event: undefined, listener: undefined }, () => {
            for (const subscription of subscriptions) endSubscription(subscription);
          });
          return original.apply(this, args);
        },
    );
    if (!tracing.isPrototype) stateOf(tracing.target);
  },
};
