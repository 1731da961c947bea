import { addDelivery } from '../../recorder/delivery.ts';
import { endPublish } from '../../recorder/publish.ts';
import type { Publish } from '../../recorder/records.ts';
import type { Adapter } from '../adapter.ts';
import { runSubscriber } from '../app-call.ts';
import { busTypeOf } from '../emitter-bus.ts';
import { traceListed } from '../listed/listed-adapter.ts';
import { type ListedEmitter, listedEmitterOf } from '../listed/listed-emitter.ts';
import type { ListedLibrary } from '../listed/listed-library.ts';
import { hasMethods, isFunction, mentions } from '../members.ts';
import { perEmitter } from '../per-emitter.ts';
import { beginNamed } from '../try-publish.ts';

interface Output {
  listeners: unknown[] | null;
  destroyRef: { onDestroy(callback: () => void): unknown };
}

const LABEL = 'output';

/** The key of an output's one list, and so the name of its event. */
const keyOf = perEmitter((self: Output): string => {
  try {
    // Angular drops the listeners with the component, and tells nobody.
    self.destroyRef.onDestroy(() => listedEmitterOf(self, library)?.syncNamed(undefined));
  } catch {
    // It is destroyed already.
  }
  return busTypeOf(self, LABEL).name;
});

const library: ListedLibrary<Output> = {
  label: LABEL,
  publish: [],
  subscribe: ['subscribe'],
  unsubscribe: [],
  returnsHandle: true,
  keys: (self) => [keyOf(self)],
  get: (self) => self.listeners,
};

/**
 * `emit` walks the live list, so a listener that comes or goes meanwhile changes who is called, and no copy can
 * stand in. It is run on a view of the output, in which reading a place of the list gives a recording wrapper.
 */
function recordingView(output: Output, emitter: ListedEmitter, publish: Publish): Output {
  const viewOf = (list: unknown[]): unknown[] =>
    new Proxy(list, {
      get(_, key) {
        const item: unknown = Reflect.get(list, key);
        if (!isFunction(item) || typeof key === 'symbol') return item;
        if (key in Array.prototype) return item.bind(list);
        const entry = emitter.sync(keyOf(output))[Number(key)];
        return (...args: unknown[]) =>
          runSubscriber(addDelivery(publish, entry?.subscription, 'queued'), item, undefined, args);
      },
    });
  return new Proxy(output, {
    get: (_, key): unknown =>
      key === 'listeners' && output.listeners ? viewOf(output.listeners) : Reflect.get(output, key),
  });
}

/** What Angular's `output()` returns, and `model()` holds. */
export const angularOutput: Adapter = {
  recognises: (target) =>
    hasMethods(target, 'subscribe') && mentions(target, 'emit', /\.destroyed\b[^]*\.errorHandler\b/),
  trace(tracing) {
    tracing.patch(
      ['emit'],
      (original) =>
        function method(...args) {
          const emitter = listedEmitterOf(this, library);
          const publish = emitter && beginNamed(emitter.bus, emitter.bus.name, args.slice(0, 1), method);
          if (!emitter || !publish) return original.apply(this, args);
          try {
            return original.apply(recordingView(this as Output, emitter, publish), args);
          } finally {
            endPublish(publish);
          }
        },
    );
    traceListed(tracing, library);
  },
};
