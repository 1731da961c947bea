/** The methods that change or show a library's lists. They always find the app's own functions there. */
import type { Site } from '../../recorder/records.ts';
import { duringUnsubscribe, type Removal } from '../../recorder/unsubscribing.ts';
import { appCall, duringCall } from '../app-call.ts';
import { LibrarySite } from '../deep-site.ts';
import { eventName } from '../event-name.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { onRelease } from '../on-release.ts';
import { isPatched } from '../patch-methods.ts';
import type { Tracing } from '../tracing.ts';
import type { Dispatch, ListedEmitter } from './dispatch.ts';
import { listedEmitterOf } from './listed-emitters.ts';
import { behindOnce } from './listed-entry.ts';
import type { ListedLibrary } from './listed-library.ts';
import { isOneName, type ListenerLists, type Subscribing } from './listener-lists.ts';
import { isAnyPublishUnderWay } from './patch-publish.ts';
import { listenerBehind } from './wrappers.ts';

type Role = 'subscribe' | 'prepend' | 'subscribeToOther' | 'unsubscribe' | 'inspect';

export function patchListMethods(tracing: Tracing, library: ListedLibrary, role: Role): void {
  const nameAt = role === 'subscribeToOther' ? 1 : 0;

  function emitterOf(self: unknown, [first]: unknown[]): ListedEmitter | undefined {
    if (role !== 'subscribeToOther')
      return listedEmitterOf(library.detached ? tracing.target : self, library);
    try {
      return isObject(first) && isPatched(first, library.publish[0]!)
        ? listedEmitterOf(first, library)
        : undefined;
    } catch {
      return undefined;
    }
  }

  tracing.patch(
    library[role] ?? [],
    (original) =>
      function method(...given) {
        if (role === 'inspect' && !library.sharesRecords && !isAnyPublishUnderWay())
          return original.apply(this, given);
        const emitter = emitterOf(this, given);
        if (!emitter) return original.apply(this, given);
        const { armed, subscribingToMany } = emitter;
        armed?.disarm();
        // A library may hand a wrapper back to its own `off`.
        const args = armed || library.sharesRecords ? given.map((arg) => listenerBehind(arg) ?? arg) : given;
        const run = (): unknown => original.apply(this, args);
        try {
          // A method that calls itself for each of several names would be taken for its own caller.
          const isOneOfMany = subscribingToMany !== undefined && subscribingToMany === appCall();
          if (isOneOfMany) return run();
          if (role === 'inspect') return duringCall({ method, self: this, listener: undefined }, run);
          if (role === 'unsubscribe') {
            return duringCall({ method, self: this, listener: undefined }, (call) => {
              const follow = (): unknown => followUnsubscribe(emitter, args[0], run);
              const removal = removalOf(emitter, args, armed);
              return removal
                ? duringUnsubscribe(siteOfRemoval(library, call.method), removal, follow)
                : follow();
            });
          }
          return duringCall({ method, self: this, listener: given.findLast(isFunction) }, (call) =>
            followSubscribe(emitter, args[nameAt], { call, atFront: role === 'prepend' }, run),
          );
        } finally {
          armed?.arm();
        }
      },
  );
}

const siteOfRemoval = ({ publishesItself }: ListedLibrary, called: Method): Site =>
  publishesItself ? new LibrarySite(called) : called;

/** Undefined where the library removes a `once` by itself, and for arguments that cannot be read. */
function removalOf(
  { lists }: ListedEmitter,
  args: unknown[],
  armed: Dispatch | undefined,
): Removal | undefined {
  try {
    const [name] = args;
    const at = args.findIndex(isFunction);
    const listener = at < 0 ? undefined : (args[at] as Method);
    if (armed?.isLibraryRunning || (listener && behindOnce(listener) !== listener)) return undefined;
    const event = at !== 0 && isOneName(name) ? eventName(name) : undefined;
    const context = args.slice(Math.max(at, 0) + 1).find(isObject);
    return { bus: lists.bus, event, listener, context };
  } catch {
    return undefined;
  }
}

function followUnsubscribe({ lists }: ListedEmitter, name: unknown, run: () => unknown): unknown {
  try {
    return run();
  } finally {
    lists.syncNamed(name);
  }
}

function followSubscribe(
  emitter: ListedEmitter,
  name: unknown,
  subscribing: Subscribing,
  run: () => unknown,
): unknown {
  const { lists, subscribingToMany } = emitter;
  lists.adoptNamed(name);
  if (!isOneName(name)) emitter.subscribingToMany = subscribing.call;
  let result;
  try {
    result = run();
  } finally {
    emitter.subscribingToMany = subscribingToMany;
    lists.syncNamed(name, subscribing);
  }
  try {
    return lists.library.returnsHandle ? onRelease(result, syncingLater(lists, name)) : result;
  } catch {
    // The next publish notices that the handle was used.
    return result;
  }
}

/** Apart, so that a handle which the app keeps holds no listener. */
const syncingLater = (lists: ListenerLists, name: unknown) => (): void => lists.syncNamed(name);
