import type { Publish } from '../../recorder/records.ts';
import { duringUnsubscribe, type Removal } from '../../recorder/unsubscribing.ts';
import type { Adapter } from '../adapter.ts';
import { asAppCall, duringCall } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { busOf } from '../emitter-bus.ts';
import { eventName } from '../event-name.ts';
import { hasMethods, isFunction, type Method } from '../members.ts';
import { plainKeys } from '../wrapped/event-keys.ts';
import type { Expected } from '../wrapped/expected-deliveries.ts';
import type { WrappedEntry } from '../wrapped/live-entries.ts';
import { WrappedBus } from '../wrapped/wrapped-bus.ts';

/** A topic, its parents, and the topic that gets everything. */
const routesOf = (topic: string): string[] =>
  topic
    .split('.')
    .map((_, index, steps) => steps.slice(0, steps.length - index).join('.'))
    .concat('*');

const MAX_WAITING = 10_000;

class PubSubBus extends WrappedBus {
  /** Publishes whose timer has not fired, oldest first. Whoever subscribes before it does gets them too. */
  readonly waiting = new Map<Publish, { routes: string[]; token: unknown }>();

  /** A deferred call shows that its publish's timer has fired, and so have all earlier ones. */
  protected override takeExpected(listener: Method, args: unknown[]): Expected | undefined {
    const expected = super.takeExpected(listener, args);
    if (!expected || !this.waiting.has(expected.publish)) return expected;
    for (const publish of this.waiting.keys()) {
      this.waiting.delete(publish);
      if (publish === expected.publish) break;
    }
    return expected;
  }
}

export const pubsubJs: Adapter = {
  recognises: (target) => hasMethods(target, 'publish', 'publishSync', 'subscribeOnce', 'getSubscriptions'),
  trace(tracing) {
    const pubsub = tracing.target as { getSubscriptions(prefix: string): string[] };
    /** Topics with subscribers from before tracing began. */
    const unseen = new Set(pubsub.getSubscriptions(''));
    const wrapped = new PubSubBus(busOf(pubsub, 'PubSub'), plainKeys('*'));
    const { listeners, waiting } = wrapped;

    const end = (entries: WrappedEntry[]): void => {
      listeners.withdraw(entries);
      // With nobody left to call, its timer fires unseen.
      for (const [publish, { routes }] of waiting)
        if (listeners.live.under(routes).length === 0) waiting.delete(publish);
    };

    /** Undefined for a token. */
    const removalOf = (given: unknown): Removal | undefined => {
      const { bus } = listeners;
      if (isFunction(given)) return { bus, event: undefined, listener: given };
      if (typeof given !== 'string' || /^uid_\d+$/.test(given)) return undefined;
      return { bus, event: eventName(given), listener: undefined };
    };

    const publishing =
      ({ deferred }: { deferred: boolean }) =>
      (original: Method): Method =>
        function method(...args) {
          const key = String(args[0]);
          const routes = routesOf(key);
          const due = routes.flatMap((route) => listeners.live.under([route]));
          const blind = routes.some((route) => unseen.has(route));
          return wrapped.publish({ key, payload: args.slice(1, 2), due, method, blind }, (publish) => {
            const result = original.apply(this, args);
            if (!deferred || !publish || due.length === 0) return result;
            const token = dataToken(args[1]);
            for (const entry of due) listeners.expectSurely(entry, publish, token);
            if (waiting.size < MAX_WAITING) waiting.set(publish, { routes, token });
            return result;
          });
        };

    tracing.patch(['publish'], publishing({ deferred: true }));
    tracing.patch(['publishSync'], publishing({ deferred: false }));
    tracing.patch(['subscribeOnce'], (original) => asAppCall(original, { listenerAt: 1 }));
    tracing.patch(['subscribeAll'], (original) => asAppCall(original, { listenerAt: 0 }));
    tracing.patch(
      ['subscribe'],
      (original) =>
        function method(...args) {
          const [topic, listener] = args;
          if (!isFunction(listener)) return original.apply(this, args);
          return duringCall({ method, self: this, listener }, (call) => {
            const token = original.apply(this, args.with(1, listeners.wrap(listener)));
            const entry = listeners.add(String(topic), listener, call);
            listeners.live.setToken(entry, token);
            for (const [publish, { routes, token: data }] of waiting) {
              if (routes.includes(String(topic))) listeners.expectSurely(entry, publish, data);
            }
            return token;
          });
        },
    );
    tracing.patch(
      ['unsubscribe'],
      (original) =>
        function method(...args) {
          const [given] = args;
          return duringUnsubscribe(method, removalOf(given), () => {
            const result = original.apply(this, args);
            if (!isFunction(given)) {
              if (result) end(listeners.live.withToken(result));
              return result;
            }
            end(listeners.entriesOf(given));
            // The call above removed what subscribed before tracing began, and this one removes the wrapper.
            const removedWrapper = original.call(this, listeners.knownAs(given));
            return removedWrapper || result;
          });
        },
    );
    const clearing =
      ({ all }: { all: boolean }) =>
      (original: Method): Method =>
        function method(...args) {
          const isCleared = (topic: unknown): boolean => all || String(topic).startsWith(String(args[0]));
          const result = original.apply(this, args);
          const removal = all
            ? { bus: listeners.bus, event: undefined, listener: undefined }
            : removalOf(args[0]);
          duringUnsubscribe(method, removal, () =>
            end(listeners.live.under().filter(({ key }) => isCleared(key))),
          );
          for (const topic of unseen) if (isCleared(topic)) unseen.delete(topic);
          return result;
        };
    tracing.patch(['clearSubscriptions'], clearing({ all: false }));
    tracing.patch(['clearAllSubscriptions'], clearing({ all: true }));
  },
};
