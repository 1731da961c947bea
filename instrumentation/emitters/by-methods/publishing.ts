import { keepAfterAll } from '../../recorder/keep-publish.ts';
import { dataToken } from '../data-token.ts';
import type { Method } from '../members.ts';
import { rememberPublish } from '../wrapped/late-deliveries.ts';
import type { Patching } from './signature.ts';

export function tracedPublish({ tracing, signature, wrappedBusOf }: Patching, original: Method): Method {
  return function method(...args) {
    const wrapped = wrappedBusOf(this);
    const { listeners } = wrapped;
    const key = listeners.routeOf(signature.keyOf(args));
    if (wrapped.isRepeating(key, method)) return original.apply(this, args);
    const payload = signature.payloadOf(args);
    const due = listeners.live.under(key === '*' ? [key] : [key, '*']);
    const blind = listeners.hasUntraced || !listeners.isTracedSinceCreation;
    const lateness = { self: tracing.emitterOf(this), key: signature.named ? key : undefined };
    return wrapped.publish({ key, payload, due, method, blind, lateness }, (publish, uncalled) => {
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
