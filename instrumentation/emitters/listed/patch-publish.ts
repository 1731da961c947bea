import { beginPublish } from '../../recorder/publish.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Site } from '../../recorder/records.ts';
import { appCall, innermostDelivery } from '../app-call.ts';
import { LibrarySite } from '../deep-site.ts';
import { eventName } from '../event-name.ts';
import { definitionsOf, type Method } from '../members.ts';
import type { Tracing } from '../tracing.ts';
import { Dispatch, type ListedEmitter } from './dispatch.ts';
import { listedEmitterOf } from './listed-emitters.ts';
import type { ListedLibrary } from './listed-library.ts';

/** While there is none, no wrapper is in any list. */
let publishesUnderWay = 0;
/** The innermost of them, if it is being recorded. */
let innermost: Dispatch | undefined;

export const isAnyPublishUnderWay = (): boolean => publishesUnderWay > 0;

function siteOf(emitter: ListedEmitter, name: unknown, method: Method): Site {
  const callee = appCall()?.method ?? method;
  if (innermost?.includes(emitter, name)) return new LibrarySite(callee, { sameAs: innermost.publish });
  if (!emitter.lists.library.publishesItself) return callee;
  const cause = innermost?.hasDeepSite ? innermost.publish : undefined;
  return new LibrarySite(callee, { within: innermostDelivery()?.publish === cause ? cause : undefined });
}

export function patchPublish(tracing: Tracing, library: ListedLibrary): void {
  const { target } = tracing;
  const { settings } = recorder;
  // An override may rename or delay the event, and so reach lists that were not prepared.
  const isOverridden = definitionsOf(target, library.publish[0]!).length > 1;

  function mayHaveMissedListeners(
    dispatch: Dispatch,
    self: never,
    receiver: unknown,
    args: unknown[],
  ): boolean {
    if (isOverridden && dispatch.hasCalledNobody) return true;
    if (!library.detached && receiver !== self) return true;
    try {
      return library.reachesFurther?.(self, args) ?? false;
    } catch {
      return true;
    }
  }

  tracing.patch(library.publish, (original, methodName) => {
    const awaited = library.awaiting?.includes(methodName) ?? false;
    /** The last name that was not captured, and the revision of the settings that said so. */
    let ignoredName: string | undefined;
    let ignoredInRevision: number | undefined;

    /** All that a disabled or ignored publish costs, so it calls nothing and allocates nothing. */
    function method(this: unknown, ...args: unknown[]): unknown {
      if (publishesUnderWay === 0) {
        if (!settings.enabled) return original.apply(this, args);
        if (args[0] === ignoredName && ignoredInRevision === settings.revision)
          return original.apply(this, args);
      }
      // Spread, so that the engine need not make the array on the ways above.
      return publishEach(this, ...args);
    }

    function publishEach(receiver: unknown, ...args: unknown[]): unknown {
      const emitter = listedEmitterOf(library.detached ? target : receiver, library);
      if (!emitter) return original.apply(receiver, args);
      if (!library.split) return publishOne(emitter, receiver, args);
      const wasSplit = library.split(emitter.lists.self, args, (one, other) =>
        publishOne(emitter, other ?? receiver, one),
      );
      return wasSplit ? receiver : publishOne(emitter, receiver, args);
    }

    /** Undefined for a publish that is not recorded. */
    function beginDispatch(
      emitter: ListedEmitter,
      args: unknown[],
      outer: Dispatch | undefined,
    ): Dispatch | undefined {
      const name = args[0];
      const event = eventName(name);
      if (!settings.isCaptured(event)) {
        if (typeof name === 'string') {
          ignoredName = name;
          ignoredInRevision = settings.revision;
        }
        return undefined;
      }
      const payload = library.payload ? library.payload(args) : args.slice(1);
      const publish = beginPublish(emitter.lists.bus, event, payload, siteOf(emitter, name, method));
      if (!publish) return undefined;
      return new Dispatch(emitter, publish, { name, method, awaited, outer });
    }

    function publishOne(emitter: ListedEmitter, receiver: unknown, args: unknown[]): unknown {
      const outer = emitter.armed;
      if (outer?.isRepeatedBy(method, args[0])) return original.apply(receiver, args);
      outer?.suspend();
      let dispatch: Dispatch | undefined;
      try {
        dispatch = beginDispatch(emitter, args, outer);
      } catch {
        // It goes untraced.
      }
      const enclosing = innermost;
      let threw = true;
      publishesUnderWay++;
      innermost = dispatch;
      try {
        dispatch?.arm();
        const result = original.apply(receiver, args);
        threw = false;
        return result;
      } finally {
        publishesUnderWay--;
        innermost = enclosing;
        dispatch?.end({ threw, blind: mayHaveMissedListeners(dispatch, emitter.lists.self, receiver, args) });
        outer?.arm();
      }
    }

    return method;
  });
}
