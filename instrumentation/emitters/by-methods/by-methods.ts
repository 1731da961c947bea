/** Any other bus, from the names of its methods. */
import { removesListener } from '../../../trace/vocabulary.ts';
import type { Adapter } from '../adapter.ts';
import { busOf } from '../emitter-bus.ts';
import { hasMethods, isFunction, methodNames } from '../members.ts';
import { privateSlot } from '../private-slot.ts';
import { isTracedSinceCreation } from '../traced-classes.ts';
import { type Methods, toList } from '../trace-options.ts';
import { Tracing } from '../tracing.ts';
import type { WrappedBus } from '../wrapped/wrapped-bus.ts';
import { tracedInspect } from './inspecting.ts';
import { tracedPublish } from './publishing.ts';
import { type Patching, Signature } from './signature.ts';
import { tracedSubscribe } from './subscribing.ts';
import { UnknownBus } from './unknown-bus.ts';
import { tracedUnsubscribe } from './unsubscribing.ts';

/** Usual names of methods that show or compare listeners. */
const INSPECTING =
  /^((raw|get)?(listeners|handlers|subscribers)|listenerCount|has(Event)?(Listener|Handler|Subscriber)?|contains|isSubscribed)$/i;

const wrappedBuses = privateSlot<WrappedBus>();

function patchingOf(tracing: Tracing, signature: Signature, methods: Methods): Patching {
  function wrappedBusOf(receiver: unknown): WrappedBus {
    const self = tracing.emitterOf(receiver);
    const known = wrappedBuses.get(self);
    if (known) return known;
    const wrapped = new UnknownBus(busOf(self, 'emitter'), signature);
    wrapped.listeners.isTracedSinceCreation = isTracedSinceCreation(self);
    wrappedBuses.set(self, wrapped);
    // A class's fields are not on the prototype that was traced.
    if (self !== tracing.target) {
      const fields = Object.getOwnPropertyNames(self).filter((name) => {
        const field = Object.getOwnPropertyDescriptor(self, name);
        return field?.writable && isFunction(field.value);
      });
      if (fields.length > 0)
        patchComparing(patchingOf(new Tracing(self), signature, methods), methods, fields);
    }
    return wrapped;
  }
  return { tracing, signature, wrappedBusOf };
}

/** Patches those of `names` that compare listeners. */
function patchComparing(patching: Patching, methods: Methods, names: readonly string[]): void {
  const { tracing } = patching;
  const declared = names.filter((name) => toList(methods.unsubscribe).includes(name));
  const guessed = names.filter(removesListener);
  const inspecting = names.filter((name) => INSPECTING.test(name));
  tracing.patch(declared, (original) => tracedUnsubscribe(patching, original, { guessed: false }));
  tracing.patch(guessed, (original) => tracedUnsubscribe(patching, original, { guessed: true }));
  tracing.patch(inspecting, (original) => tracedInspect(patching, original));
}

export const byMethods = (methods: Methods): Adapter => ({
  recognises: (target) => hasMethods(target, toList(methods.publish)[0]!, toList(methods.subscribe)[0]!),
  trace(tracing) {
    const patching = patchingOf(tracing, new Signature(methods, { named: tracing.named }), methods);
    tracing.patch(toList(methods.publish), (original) => tracedPublish(patching, original));
    tracing.patch(toList(methods.once), (original) => tracedSubscribe(patching, original, { once: true }));
    tracing.patch(toList(methods.subscribe), (original) =>
      tracedSubscribe(patching, original, { once: false }),
    );
    patchComparing(patching, methods, [...toList(methods.unsubscribe), ...methodNames(tracing.target)]);
  },
});
