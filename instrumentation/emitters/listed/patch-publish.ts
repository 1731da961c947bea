import { CountedPublish, mayCount } from '../../ownership/counted-publish.ts';
import { beginPublish } from '../../recorder/publish.ts';
import { recorder } from '../../recorder/recorder.ts';
import type { Site } from '../../recorder/records.ts';
import { appCall, innermostDelivery } from '../app-call.ts';
import { LibrarySite } from '../deep-site.ts';
import { eventName } from '../event-name.ts';
import { definitionsOf, type Method } from '../members.ts';
import type { Tracing } from '../tracing.ts';
import { judgePublish } from './count-publish.ts';
import { Dispatch } from './dispatch.ts';
import type { ActiveDispatch, FindEmitter, ListedEmitter } from './listed-emitter.ts';
import { hasPlainKeys, type ListedLibrary, type PublishCall } from './listed-library.ts';

/** While no publish is under way, no wrapper is in any list. */
let publishesUnderWay = 0;
/** The innermost of them, if it is being recorded. */
let innermost: Dispatch | undefined;

export const isAnyPublishUnderWay = (): boolean => publishesUnderWay > 0;

function siteOf(emitter: ListedEmitter, name: unknown, method: Method): Site {
  const callee = appCall()?.method ?? method;
  if (innermost?.includes(emitter, name)) return new LibrarySite(callee, { sameAs: innermost.publish });
  if (!emitter.library.publishesItself) return callee;
  const cause = innermost?.hasDeepSite ? innermost.publish : undefined;
  return new LibrarySite(callee, { within: innermostDelivery()?.publish === cause ? cause : undefined });
}

export function patchPublish(tracing: Tracing, library: ListedLibrary, findEmitter: FindEmitter): void {
  const { settings } = recorder;
  const [mainMethod] = library.publish;
  if (mainMethod === undefined) return;
  // An override may rename or delay the event, and so reach lists that were not prepared.
  const isOverridden = definitionsOf(tracing.target, mainMethod).length > 1;
  const canCount = hasPlainKeys(library);

  tracing.patch(library.publish, (original, methodName) => {
    const traced = { library, findEmitter, original, method, isInherited: tracing.isPrototype };
    /** The last name that was not captured, and the revision of the settings that said so. */
    let ignoredName: string | undefined;
    let ignoredInRevision: number | undefined;

    /** A disabled or ignored publish takes only the fast paths here, which call nothing else and allocate nothing. */
    function method(this: unknown, ...args: unknown[]): unknown {
      if (publishesUnderWay === 0) {
        if (!settings.enabled) return original.apply(this, args);
        if (args[0] === ignoredName && ignoredInRevision === settings.revision)
          return original.apply(this, args);
      }
      // The arguments are spread, so that the engine need not make the array on the fast paths.
      return publishEach(this, ...args);
    }

    function publishEach(receiver: unknown, ...args: unknown[]): unknown {
      let owner;
      try {
        if (canCount && mayCount()) owner = judgePublish(traced, receiver, args);
      } catch {
        // The receiver is no working emitter, which the library is left to complain of.
      }
      if (owner === 'done') return original.apply(receiver, args);
      if (owner instanceof CountedPublish) return owner.perform();
      const emitter = findEmitter(receiver, args);
      if (!emitter) return original.apply(receiver, args);
      const call = { methodName, receiver, args, awaited: false, blind: false, owner };
      if (!library.aroundPublish) return publishOne(emitter, call);
      return library.aroundPublish(emitter.self, call, publishOne.bind(undefined, emitter));
    }

    /** Undefined for a publish that is not recorded. */
    function beginDispatch(
      emitter: ListedEmitter,
      { args, awaited, owner }: PublishCall,
      outer: ActiveDispatch | undefined,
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
      const publish = beginPublish(emitter.bus, event, payload, siteOf(emitter, name, method), owner);
      if (!publish) return undefined;
      return new Dispatch(emitter, publish, { name, method, awaited, outer });
    }

    function publishOne(emitter: ListedEmitter, call: PublishCall): unknown {
      const { receiver, args } = call;
      const outer = emitter.dispatch;
      if (outer?.isRepeatedBy(method, args[0])) return original.apply(receiver, args);
      outer?.suspend();
      let dispatch: Dispatch | undefined;
      try {
        dispatch = beginDispatch(emitter, call, outer);
      } catch {
        // The publish goes untraced.
      }
      const enclosing = innermost;
      let threw = true;
      publishesUnderWay++;
      innermost = dispatch;
      try {
        dispatch?.insertWrappers();
        const result = original.apply(receiver, args);
        threw = false;
        return result;
      } finally {
        publishesUnderWay--;
        innermost = enclosing;
        dispatch?.end({ threw, blind: call.blind || (isOverridden && dispatch.hasCalledNobody) });
        outer?.insertWrappers();
      }
    }

    return method;
  });
}
