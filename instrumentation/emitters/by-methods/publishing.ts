import { appCalled } from '../../ownership/app-calls.ts';
import { CountedPublish, mayCount } from '../../ownership/counted-publish.ts';
import { type LibraryEvent, LibraryEvents } from '../../ownership/library-event.ts';
import { keepAfterAll } from '../../recorder/keep-publish.ts';
import { appCall } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import type { Method } from '../members.ts';
import { WrappedCountedPublish } from '../wrapped/count-publish.ts';
import { rememberPublish } from '../wrapped/late-deliveries.ts';
import type { WrappedEntry } from '../wrapped/live-entries.ts';
import type { WrappedListeners } from '../wrapped/wrapped-listeners.ts';
import type { Patching } from './signature.ts';

const isApps = ({ subscription }: WrappedEntry): boolean => !subscription?.isLibrarys;

/** Undefined unless the publish may be a library's own. */
function libraryEventOf(
  { bus, keys, hasAppsWildcard }: WrappedListeners,
  key: unknown,
): LibraryEvent | undefined {
  if (appCalled.publish || hasAppsWildcard || appCall()) return undefined;
  return typeof key === 'string' || typeof key === 'symbol'
    ? LibraryEvents.of(bus).get(key, keys.nameOf)
    : undefined;
}

export function tracedPublish({ tracing, signature, wrappedBusOf }: Patching, original: Method): Method {
  return function method(...args) {
    const wrapped = wrappedBusOf(this);
    const { listeners } = wrapped;
    const key = listeners.routeOf(signature.keyOf(args));
    if (wrapped.isRepeating(key, method)) return original.apply(this, args);
    const payload = signature.payloadOf(args);
    const due = listeners.live.under(key === '*' ? [key] : [key, '*']);
    const isCounting = mayCount();
    const reachesApp = isCounting && due.some(isApps);
    const event = isCounting && !reachesApp ? libraryEventOf(listeners, key) : undefined;
    const owner = reachesApp ? 'app' : event?.treatment(method, CountedPublish.enclosure);
    if (owner === 'count') {
      const dueCount = due.length;
      const call = { bus: listeners.bus, payload, method, callBus: () => original.apply(this, args) };
      const result = wrapped.performCounted(new WrappedCountedPublish(event!, due, call), key, method);
      // A bus that calls its listeners later has to be followed, or each call would seem a publish of its own.
      if (dueCount > 0 && due.length === dueCount) event!.leadsToApp = true;
      return result;
    }
    const blind = listeners.hasUntraced || !listeners.isTracedSinceCreation;
    const lateness = { self: tracing.emitterOf(this), key: signature.named ? key : undefined };
    return wrapped.publish({ key, payload, due, method, blind, lateness, owner }, (publish, uncalled) => {
      const result = original.apply(this, args);
      const isAsync = result instanceof Promise;
      if (!isAsync && uncalled.length < due.length) listeners.mergeDuplicates(uncalled);
      if (!publish) return result;
      const data = dataToken(payload[0]);
      rememberPublish(publish, key, data);
      // If nobody was called, this bus may be one that delivers later.
      if (uncalled.length > 0 && (isAsync || publish.deliveryCount === 0)) {
        // Nothing tells when such a publish is over, so it cannot be thinned.
        keepAfterAll(publish);
        for (const entry of uncalled) listeners.expectPerhaps(entry, publish, data);
      }
      return result;
    });
  };
}
