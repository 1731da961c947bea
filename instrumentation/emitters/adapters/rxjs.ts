import { FLAG_ADOPTED, QUEUED } from '../../../trace/wire/protocol.ts';
import type { Bus } from '../../recorder/bus.ts';
import { addDelivery } from '../../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../../recorder/publish.ts';
import { isCaptured } from '../../recorder/settings.ts';
import { NO_STACK } from '../../recorder/stack.ts';
import { beginSubscription, type Subscription } from '../../recorder/subscription.ts';
import { type Adapter, hasMethods, type Method } from '../adapter.ts';
import { appCall, asAppCall, isFunction, runSubscriber } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { deepStack } from '../deep-stack.ts';
import { busOf, perEmitter } from '../tracing.ts';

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
  destination?: Partial<Subscriber> & { partialObserver?: Observer };
}

interface State {
  readonly bus: Bus;
  readonly subscriptions: Set<Subscription>;
  /** The latest values of a subject that replays them, to tie a replay to its publish. */
  readonly remembered: { publish: Publish; token: unknown }[];
  open?: Publish | undefined;
  isPublishing?: boolean;
}

const REMEMBERED = 100;

const followed = new WeakSet<object>();

const stateOf = perEmitter((self: object): State => {
  const state = { bus: busOf(self, 'Subject'), subscriptions: new Set<Subscription>(), remembered: [] };
  for (const subscriber of (self as { observers?: Subscriber[] }).observers ?? []) follow(state, subscriber);
  return state;
});

function appObserver(subscriber: Subscriber): Observer | undefined {
  let link = subscriber.destination;
  for (let steps = 0; link && !link.partialObserver && steps < 100; steps++) link = link.destination;
  return link?.partialObserver;
}

function follow(state: State, subscriber: Subscriber, site?: Method): void {
  if (followed.has(subscriber) || subscriber.closed || !isFunction(subscriber.add)) return;
  followed.add(subscriber);
  const observer = appObserver(subscriber);
  // Each operator of a pipe puts about five frames between the app and the subject.
  const stack = site ? deepStack(site) : NO_STACK;
  const subscription = beginSubscription(state.bus, state.bus.name, observer?.next ?? subscriber, stack, {
    flags: site ? 0 : FLAG_ADOPTED,
  });
  if (!subscription) return;
  state.subscriptions.add(subscription);
  subscriber.add(() => {
    state.subscriptions.delete(subscription);
    subscription.end();
  });

  const deliver = (next: Method, self: unknown, value: unknown): unknown => {
    const { open, isPublishing, remembered } = state;
    const token = isPublishing ? undefined : dataToken(value);
    const publish = isPublishing
      ? open
      : remembered.findLast((each) => Object.is(each.token, token))?.publish;
    state.isPublishing = false;
    try {
      return runSubscriber(publish && addDelivery(publish, subscription, QUEUED), next, self, [value]);
    } finally {
      state.isPublishing = !!isPublishing;
    }
  };
  const last = subscriber.destination;
  if (last?.partialObserver && observer?.next) {
    // Inside the library's `catch`, where the observer's errors and promises can be seen.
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
    const { next } = subscriber;
    subscriber.next = (value) =>
      subscriber.closed ? next.call(subscriber, value) : deliver(next, subscriber, value);
  }
}

export const rxjs: Adapter = {
  recognises: (target) => hasMethods(target, 'next', 'subscribe', 'asObservable', '_subscribe'),
  trace(tracing) {
    tracing.patch(
      ['next'],
      (original) =>
        function method(...args) {
          const self = tracing.emitterOf(this);
          const state = stateOf(self);
          const { bus, open, isPublishing, remembered } = state;
          if (isPublishing) return original.apply(this, args);
          const publish = isCaptured(bus.name)
            ? beginPublish(bus, bus.name, args.slice(0, 1), method)
            : undefined;
          const replays = '_value' in self || '_buffer' in self;
          if (publish && replays && remembered.push({ publish, token: dataToken(args[0]) }) > REMEMBERED)
            remembered.shift();
          state.open = publish;
          state.isPublishing = true;
          try {
            return original.apply(this, args);
          } finally {
            state.open = open;
            state.isPublishing = false;
            // A value that is kept may find its subscribers later.
            if (publish) endPublish(publish, replays && publish.deliveries === 0);
          }
        },
    );
    tracing.patch(['subscribe'], (original) => asAppCall(original));
    tracing.patch(
      ['_subscribe'],
      (original) =>
        function method(...args) {
          try {
            follow(stateOf(tracing.emitterOf(this)), args[0] as Subscriber, appCall()?.method ?? method);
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
        function (...args) {
          for (const subscription of stateOf(tracing.emitterOf(this)).subscriptions) subscription.end();
          return original.apply(this, args);
        },
    );
    if (!tracing.isPrototype) stateOf(tracing.target);
  },
};
