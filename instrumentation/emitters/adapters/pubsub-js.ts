import type { Publish } from '../../recorder/publish.ts';
import { type Adapter, hasMethods, type Method } from '../adapter.ts';
import { asAppCall, duringCall, isFunction } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { busOf } from '../tracing.ts';
import type { Entry } from '../wrapped/live-entries.ts';
import { WrappedListeners } from '../wrapped/wrapped-listeners.ts';

/** A topic, its parents, and the topic that gets everything. */
const routesOf = (topic: string): string[] =>
  topic
    .split('.')
    .map((_, index, steps) => steps.slice(0, steps.length - index).join('.'))
    .concat('*');

const MAX_WAITING = 10_000;

export const pubsubJs: Adapter = {
  recognises: (target) => hasMethods(target, 'publish', 'publishSync', 'subscribeOnce', 'getSubscriptions'),
  trace(tracing) {
    const pubsub = tracing.target as { getSubscriptions(prefix: string): string[] };
    /** Topics with subscribers from before tracing began. */
    const unseen = new Set(pubsub.getSubscriptions(''));
    /** Publishes whose timer has not fired, oldest first. Whoever subscribes before it does gets them too. */
    const waiting = new Map<Publish, { routes: string[]; token: unknown }>();
    const listeners = new WrappedListeners(busOf(pubsub, 'PubSub'), {
      wildcard: '*',
      onDeferred({ publish }) {
        for (const each of waiting.keys()) if (each.row[0] <= publish.row[0]) waiting.delete(each);
      },
    });

    const end = (entries: Entry[]): void => {
      listeners.withdraw(entries);
      // With nobody left to call, its timer fires unseen.
      for (const [publish, { routes }] of waiting)
        if (listeners.live(routes).length === 0) waiting.delete(publish);
    };

    const publishing =
      (deferred: boolean) =>
      (original: Method): Method =>
        function method(...args) {
          const key = String(args[0]);
          const routes = routesOf(key);
          const due = routes.flatMap((route) => listeners.live([route]));
          const blind = routes.some((route) => unseen.has(route));
          return listeners.publish({ key, payload: args.slice(1, 2), due, method, blind }, (publish) => {
            const result = original.apply(this, args);
            if (!deferred || !publish || due.length === 0) return result;
            const token = dataToken(args[1]);
            for (const entry of due) listeners.expect(entry, publish, token, true);
            if (waiting.size < MAX_WAITING) waiting.set(publish, { routes, token });
            return result;
          });
        };

    tracing.patch(['publish'], publishing(true));
    tracing.patch(['publishSync'], publishing(false));
    tracing.patch(['subscribeOnce'], (original) => asAppCall(original, 1));
    tracing.patch(['subscribeAll'], (original) => asAppCall(original, 0));
    tracing.patch(
      ['subscribe'],
      (original) =>
        function method(...args) {
          const [topic, listener] = args;
          if (!isFunction(listener)) return original.apply(this, args);
          return duringCall({ method, self: this, listener }, (call) => {
            const token = original.apply(this, args.with(1, listeners.wrap(listener)));
            const entry = listeners.add(String(topic), listener, call);
            listeners.setToken(entry, token);
            for (const [publish, { routes, token: data }] of waiting) {
              if (routes.includes(String(topic))) listeners.expect(entry, publish, data, true);
            }
            return token;
          });
        },
    );
    tracing.patch(
      ['unsubscribe'],
      (original) =>
        function (...args) {
          const [given] = args;
          const result = original.apply(this, args);
          if (!isFunction(given)) {
            if (result) end(listeners.withToken(result));
            return result;
          }
          end(listeners.entriesOf(given));
          return original.call(this, listeners.knownAs(given)) || result;
        },
    );
    const clearing =
      (all: boolean) =>
      (original: Method): Method =>
        function (...args) {
          const isCleared = (topic: unknown): boolean => all || String(topic).startsWith(String(args[0]));
          const result = original.apply(this, args);
          end(listeners.live().filter(({ key }) => isCleared(key)));
          for (const topic of unseen) if (isCleared(topic)) unseen.delete(topic);
          return result;
        };
    tracing.patch(['clearSubscriptions'], clearing(false));
    tracing.patch(['clearAllSubscriptions'], clearing(true));
  },
};
