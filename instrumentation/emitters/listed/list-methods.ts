/** The methods that change or show a library's lists. They always find the app's own functions there. */
import { appCalled, takeAppCall } from '../../ownership/app-calls.ts';
import { knownLibraryStack, libraryStack } from '../../ownership/listener-owners.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Site } from '../../recorder/records.ts';
import { rawFrames } from '../../recorder/stacks/raw-frames.ts';
import { duringUnsubscribe, type Removal } from '../../recorder/unsubscribing.ts';
import { appCall, duringCall } from '../app-call.ts';
import { LibrarySite } from '../deep-site.ts';
import { eventName } from '../event-name.ts';
import { handlerBehind } from '../handlers/index.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { onRelease } from '../on-release.ts';
import { hasPlainKeys, type ListedLibrary } from './listed-library.ts';
import {
  type ActiveDispatch,
  existingEmitterOf,
  type FindEmitter,
  isOneName,
  type ListedEmitter,
  type Subscribing,
} from './listed-emitter.ts';
import { isAnyPublishUnderWay } from './patch-publish.ts';
import { listenerBehind } from './wrappers.ts';

type Role = 'subscribe' | 'prepend' | 'unsubscribe' | 'inspect';

/** A library's own call to subscribe is under way, and may reach further traced methods, as `once` does `on`. */
let isLibrarySubscribing = false;

/** Whether a library makes this call to subscribe for its own ends. Its listener is adopted if a kept publish reaches it. */
function isLibrarysSubscribe(method: Method, args: unknown[]): boolean {
  if (appCalled.subscribe || appCall()) return false;
  if (isLibrarySubscribing) return true;
  const at = args.findIndex(isFunction);
  const listener = args[at] as Method | undefined;
  if (!listener) return false;
  const takeStack = () =>
    handlerBehind(listener)
      ? undefined
      : recorder.stacks.intern(rawFrames(method, recorder.settings.stackDepth));
  try {
    return libraryStack(listener, eventName(args[at - 1]), takeStack) !== undefined;
  } catch {
    return false;
  }
}

function subscribeUnrecorded(original: Method, self: unknown, args: unknown[]): unknown {
  const outer = isLibrarySubscribing;
  isLibrarySubscribing = true;
  try {
    return original.apply(self, args);
  } finally {
    isLibrarySubscribing = outer;
  }
}

export function tracedListMethod(
  original: Method,
  role: Role,
  library: ListedLibrary,
  findEmitter: FindEmitter,
): Method {
  const canSkip = hasPlainKeys(library);
  return function method(...given) {
    if (role === 'inspect' && !isAnyPublishUnderWay()) return original.apply(this, given);
    const skipsLibraries = canSkip && recorder.settings.countsLibraries;
    const isLibraryRemoving = role === 'unsubscribe' && !takeAppCall('unsubscribe') && skipsLibraries;
    if (isLibraryRemoving && isObject(this) && !existingEmitterOf(this)) return original.apply(this, given);
    const isSubscribing = role === 'subscribe' || role === 'prepend';
    if (isSubscribing && skipsLibraries && isLibrarysSubscribe(method, given)) {
      const dispatch = isAnyPublishUnderWay() ? findEmitter(this, given)?.dispatch : undefined;
      dispatch?.removeWrappers();
      try {
        return subscribeUnrecorded(original, this, given);
      } finally {
        dispatch?.insertWrappers();
      }
    }
    const emitter = findEmitter(this, given);
    if (!emitter) return original.apply(this, given);
    const { dispatch, subscribingToMany } = emitter;
    dispatch?.removeWrappers();
    // A library may hand a wrapper back to its own `off`.
    const args = given.map((arg) => listenerBehind(arg) ?? arg);
    const run = (): unknown => original.apply(this, args);
    // The name comes first, unless the emitter itself is passed before it.
    const name = args[0] === emitter.self ? args[1] : args[0];
    try {
      // A method that calls itself for each of several names would be taken for its own caller.
      const isOneOfMany = subscribingToMany !== undefined && subscribingToMany === appCall();
      if (isOneOfMany) return run();
      if (role === 'inspect') return duringCall({ method, self: this, listener: undefined }, run);
      if (role === 'unsubscribe') {
        return duringCall({ method, self: this, listener: undefined }, (call) => {
          // Or removing a listener that has no record would look like a failure.
          if (skipsLibraries && !isLibraryRemoving) emitter.adoptNamed(name);
          const follow = (): unknown => followUnsubscribe(emitter, name, run, isLibraryRemoving);
          const removal = removalOf(emitter, args, dispatch);
          return removal && !(isLibraryRemoving && isOfLibrary(removal))
            ? duringUnsubscribe(siteOfRemoval(emitter.library, call.method), removal, follow)
            : follow();
        });
      }
      return duringCall({ method, self: this, listener: given.findLast(isFunction) }, (call) =>
        followSubscribe(emitter, name, { call, atFront: role === 'prepend' }, run),
      );
    } finally {
      dispatch?.insertWrappers();
    }
  };
}

const isOfLibrary = ({ listener, event = '' }: Removal): boolean =>
  listener !== undefined && knownLibraryStack(listener, event) !== undefined;

const siteOfRemoval = ({ publishesItself }: ListedLibrary, called: Method): Site =>
  publishesItself ? new LibrarySite(called) : called;

/** Undefined where the library removes a `once` by itself, and for arguments that cannot be read. */
function removalOf(
  emitter: ListedEmitter,
  args: unknown[],
  dispatch: ActiveDispatch | undefined,
): Removal | undefined {
  try {
    const [name] = args;
    const at = args.findIndex(isFunction);
    const listener = at < 0 ? undefined : (args[at] as Method);
    const isOnceWrapper = listener && (emitter.library.unwrapOnce?.(listener) ?? listener) !== listener;
    if (dispatch?.isLibraryRunning || isOnceWrapper) return undefined;
    const event = at !== 0 && isOneName(name) ? eventName(name) : undefined;
    const context = args.slice(Math.max(at, 0) + 1).find(isObject);
    return { bus: emitter.bus, event, listener, context };
  } catch {
    return undefined;
  }
}

function followUnsubscribe(
  emitter: ListedEmitter,
  name: unknown,
  run: () => unknown,
  isByLibrary: boolean,
): unknown {
  try {
    return run();
  } finally {
    if (isByLibrary) emitter.syncKnown(name);
    else emitter.syncNamed(name);
  }
}

function followSubscribe(
  emitter: ListedEmitter,
  name: unknown,
  subscribing: Subscribing,
  run: () => unknown,
): unknown {
  const { subscribingToMany } = emitter;
  emitter.adoptNamed(name);
  if (!isOneName(name)) emitter.subscribingToMany = subscribing.call;
  let result;
  try {
    result = run();
  } finally {
    emitter.subscribingToMany = subscribingToMany;
    emitter.syncNamed(name, subscribing);
  }
  try {
    return emitter.library.returnsHandle ? onRelease(result, syncingLater(emitter, name)) : result;
  } catch {
    // The next publish notices that the handle was used.
    return result;
  }
}

/** This closure is made in a scope of its own, so that a handle which the app keeps holds no listener. */
const syncingLater = (emitter: ListedEmitter, name: unknown) => (): void => emitter.syncNamed(name);
