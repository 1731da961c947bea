import { beginPublish } from '../../recorder/publish.ts';
import { isCaptured, settings } from '../../recorder/settings.ts';
import { type Adapter, definitionsOf, isObject, type Method } from '../adapter.ts';
import { type AppCall, appCall, duringCall, isFunction } from '../app-call.ts';
import { deepStack } from '../deep-stack.ts';
import { eventName } from '../event-name.ts';
import { onRelease } from '../on-release.ts';
import type { Tracing } from '../tracing.ts';
import { Dispatch, unwrapped } from './dispatch.ts';
import { type ListedLibrary, toPropertyKey } from './listed-library.ts';
import { ListenerLists } from './listener-lists.ts';

const known = new WeakMap<object, ListenerLists>();
/** Publishes under way. While there is none, no wrapper is in any list. */
let dispatches = 0;
/** The innermost of them, if it is being recorded. */
let innermost: Dispatch | undefined;

/** Undefined for a receiver that is no working emitter, which the library is left to complain of. */
function listsOf(self: unknown, library: ListedLibrary): ListenerLists | undefined {
  if (!isObject(self)) return undefined;
  let lists = known.get(self);
  try {
    if (!lists) known.set(self, (lists = new ListenerLists(self, library)));
  } catch {
    // It goes untraced.
  }
  return lists;
}

export function listedAdapter<Self extends object>(
  recognises: Adapter['recognises'],
  library: ListedLibrary<Self>,
): Adapter {
  return {
    recognises,
    trace(tracing) {
      patchPublish(tracing, library);
      patchListing(tracing, library, library.subscribe, 'subscribe');
      patchListing(tracing, library, library.prepend ?? [], 'prepend');
      patchListing(tracing, library, library.unsubscribe, 'unsubscribe');
      patchListing(tracing, library, library.inspect ?? [], 'inspect');
      if (!tracing.isPrototype) listsOf(tracing.target, library);
    },
  };
}

function patchPublish(tracing: Tracing, library: ListedLibrary): void {
  const { target } = tracing;
  const awaiting = new Set(library.awaiting?.map((name): unknown => Reflect.get(target, name)));
  // An override may rename or delay the event, and so reach lists that were not prepared.
  const overridden = definitionsOf(target, library.publish[0]!).length > 1;

  tracing.patch(library.publish, (original) => {
    const awaited = awaiting.has(original);
    let skipped: unknown;
    let revision = -1;

    function publish(this: unknown, ...args: unknown[]): unknown {
      if (!dispatches && (!settings.enabled || (args[0] === skipped && revision === settings.revision))) {
        return original.apply(this, args);
      }
      // Spread, so that the engine need not make the array on the way above.
      return publishAll(this, ...args);
    }

    function publishAll(receiver: unknown, ...args: unknown[]): unknown {
      const lists = listsOf(library.detached ? target : receiver, library);
      if (!lists) return original.apply(receiver, args);
      if (!library.split?.(lists.self, args, (one, other) => publishOne(lists, other ?? receiver, one))) {
        return publishOne(lists, receiver, args);
      }
      return receiver;
    }

    function publishOne(lists: ListenerLists, receiver: unknown, args: unknown[]): unknown {
      const outer = lists.open;
      // An instance and then its prototype were traced.
      if (outer?.isFresh && outer.layer !== publish && outer.name === args[0])
        return original.apply(receiver, args);
      const event = eventName(args[0]);
      const captured = isCaptured(event);
      if (!captured && typeof args[0] === 'string') [skipped, revision] = [args[0], settings.revision];
      outer?.suspend();
      const enclosing = innermost;
      const site = enclosing?.siteFor(lists, args[0]) ?? appCall()?.method ?? publish;
      const payload = library.payload ? library.payload(args) : args.slice(1);
      const record =
        captured &&
        beginPublish(
          lists.bus,
          event,
          payload,
          library.publishesItself && typeof site === 'function' ? deepStack(site) : site,
        );
      const dispatch = record ? new Dispatch(lists, record, args[0], awaited, publish, outer) : undefined;
      let threw = true;
      dispatches++;
      innermost = dispatch;
      try {
        dispatch?.arm();
        const result = original.apply(receiver, args);
        threw = false;
        return result;
      } finally {
        dispatches--;
        innermost = enclosing;
        dispatch?.end(
          threw,
          (overridden && dispatch.isFresh) ||
            (!library.detached && receiver !== lists.self) ||
            !!library.reachesFurther?.(lists.self, args),
        );
        outer?.arm();
      }
    }

    return publish;
  });
}

function patchListing(
  tracing: Tracing,
  library: ListedLibrary,
  names: readonly string[],
  role: 'subscribe' | 'prepend' | 'unsubscribe' | 'inspect',
): void {
  tracing.patch(names, (original) => {
    function method(this: unknown, ...args: unknown[]): unknown {
      if (role === 'inspect' && !dispatches) return original.apply(this, args);
      const lists = listsOf(library.detached ? tracing.target : this, library);
      if (!lists) return original.apply(this, args);
      const { open } = lists;
      open?.disarm();
      const given = open ? args.map((arg) => (isFunction(arg) && unwrapped.get(arg)) || arg) : args;
      try {
        // A method that calls itself for each of several names would be taken for its own caller.
        if (role === 'inspect' || (lists.batch && lists.batch === appCall()))
          return original.apply(this, given);
        const listener = role === 'unsubscribe' ? undefined : args.findLast(isFunction);
        return duringCall({ method, self: this, listener }, (call) =>
          change(lists, original, this, given, role === 'unsubscribe' ? undefined : call, role === 'prepend'),
        );
      } finally {
        open?.arm();
      }
    }
    return method;
  });
}

/** `call` is the app's, if it subscribes. */
function change(
  lists: ListenerLists,
  original: Method,
  self: unknown,
  args: unknown[],
  call: AppCall | undefined,
  atFront: boolean,
): unknown {
  const [name] = args;
  // What came in by another way is not this call's.
  if (call) syncNamed(lists, name);
  const { batch } = lists;
  if (call && !isOneName(name)) lists.batch = call;
  let result;
  try {
    result = original.apply(self, args);
  } finally {
    lists.batch = batch;
    syncNamed(lists, name, call, atFront);
  }
  return call && lists.library.returnsHandle
    ? onRelease(result, syncNamed.bind(null, lists, name, undefined, false))
    : result;
}

const isOneName = (name: unknown): boolean =>
  !!name && !isObject(name) && !(typeof name === 'string' && /\s/.test(name));

function syncNamed(lists: ListenerLists, name: unknown, call?: AppCall, atFront?: boolean): void {
  const { library, self } = lists;
  try {
    const key = isOneName(name)
      ? library.keyOf
        ? library.keyOf(self, name)
        : toPropertyKey(name)
      : undefined;
    if (key === undefined) lists.syncAll(call, atFront);
    else lists.sync(key, call, atFront);
  } catch {
    // The next publish tries again.
  }
}
