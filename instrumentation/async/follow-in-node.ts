import type * as AsyncHooks from 'node:async_hooks';
import { originOf, unlessCut } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Origin } from '../recorder/records.ts';
import type { Carrier } from './carrier.ts';
import { type Undo, wrapScheduler } from './wrap-schedulers.ts';

/**
 * The kinds of resource that call back only for the code that made them. Any other, such as a server, a socket or a
 * port, calls back for whoever uses it later.
 */
const OWN_WORK =
  /^(PROMISE|Timeout|Immediate|TickObject|Microtask|FSREQ\w+|FILEHANDLECLOSEREQ|GET\w+REQWRAP|QUERYWRAP|\w+REQUEST)$/;

/** Deno and Bun have `AsyncLocalStorage`, but not the hooks that keep it out of a server's requests. */
export function nodeHooks(): typeof AsyncHooks | undefined {
  if ('Deno' in globalThis || 'Bun' in globalThis) return undefined;
  // `getBuiltinModule`, because a bundler would try to resolve an import.
  return globalThis.process?.getBuiltinModule?.('node:async_hooks');
}

export function followInNode(hooks: typeof AsyncHooks): Undo[] {
  const storage = new hooks.AsyncLocalStorage<Origin | undefined>();
  const carrier: Carrier = {
    get origin() {
      return storage.getStore();
    },
    // `run` would put frames of its own in every stack.
    swap(origin) {
      const outer = storage.getStore();
      storage.enterWith(origin);
      return outer;
    },
  };
  const shared = new WeakSet<object>();
  const hook = hooks.createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'PROMISE' && storage.getStore() && !OWN_WORK.test(type)) shared.add(resource);
    },
    before() {
      if (storage.getStore() && shared.has(hooks.executionAsyncResource())) storage.enterWith(undefined);
    },
  });
  hook.enable();
  recorder.inherited = () => unlessCut(carrier.origin);
  recorder.enterDelivery = (delivery) => {
    const outer = carrier.swap(originOf(delivery));
    return () => carrier.swap(outer);
  };
  const stop = (): void => {
    recorder.enterDelivery = undefined;
    hook.disable();
    storage.disable();
  };
  // jsdom runs the callbacks of all who ask for a frame from the interval that the first of them started.
  return [stop, wrapScheduler('requestAnimationFrame', carrier)];
}
