import type * as AsyncHooks from 'node:async_hooks';
import type { Undo } from '../patch/patch-method.ts';
import { originOf, unlessCut } from '../recorder/origin.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Origin } from '../recorder/records.ts';
import type { OriginStorage } from './origin-storage.ts';
import { wrapScheduler } from './wrap-schedulers.ts';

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
  const asyncLocal = new hooks.AsyncLocalStorage<Origin | undefined>();
  const storage: OriginStorage = {
    get origin() {
      return asyncLocal.getStore();
    },
    // `run` would put frames of its own in every stack.
    swap(origin) {
      const outer = asyncLocal.getStore();
      asyncLocal.enterWith(origin);
      return outer;
    },
  };
  const shared = new WeakSet<object>();
  const hook = hooks.createHook({
    init(_id, type, _trigger, resource) {
      if (type !== 'PROMISE' && asyncLocal.getStore() && !OWN_WORK.test(type)) shared.add(resource);
    },
    before() {
      if (asyncLocal.getStore() && shared.has(hooks.executionAsyncResource()))
        asyncLocal.enterWith(undefined);
    },
  });
  hook.enable();
  recorder.inherited = () => unlessCut(storage.origin);
  const enter = (origin: Origin | undefined): Undo => {
    const outer = storage.swap(origin);
    return () => storage.swap(outer);
  };
  recorder.enterOrigin = enter;
  recorder.enterDelivery = (delivery) => enter(originOf(delivery));
  const stop = (): void => {
    recorder.enterOrigin = undefined;
    recorder.enterDelivery = undefined;
    hook.disable();
    asyncLocal.disable();
  };
  // jsdom runs the callbacks of all who ask for a frame from the interval that the first of them started.
  return [stop, wrapScheduler('requestAnimationFrame', storage)];
}
