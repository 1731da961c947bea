/** Code that a framework calls more than once for one component, told by the frames that called it. */
import type { SubscriptionRecord } from '../../../../store/records.ts';
import type { TraceIndex } from '../../trace-index.ts';
import { type Copies, countOccasions, type Leak, subscribedTimes } from './copies.ts';
import { isConstructor, isForNewRow, ownFrames, saysOneOfMany } from './telling-names.ts';

/** React 19's frames, then 18's. */
const STRICT_MODE_REPEAT =
  /doubleInvokeEffects|reconnectPassiveEffects|reappearLayoutEffects|invoke\w+EffectMountInDEV|renderWithHooksAgain/;
const REACT_RENDER = /^(?:\S*react.stack.bottom.frame )?(?:renderWithHooks|finishClassComponent)/;
/** A watcher's first call has `watch` where a later one has the scheduler. */
const VUE_WATCHER =
  /ErrorHandling (?:\S+ ){0,4}job callWithErrorHandling flush|ErrorHandling (?:\S+ )?job flush/;
const VUE_ACTIVATION = /__wdc .*\bactivate\b/;
const UPDATE_HOOK =
  /(?:^|\.)(ngOnChanges|ngDoCheck|ngAfter(?:View|Content)Checked|componentDidUpdate|updated|willUpdate|beforeUpdate|attributeChangedCallback|ionView(?:Will|Did)Enter)$/;
const REOPENING =
  /(?:^|\.)((?:open|show|reopen|reconnect|refresh|reload|restart|retry|resume)(?:[A-Z]\w*)?)$/;

const CLEAN_UP_EFFECT = 'Return a function from the effect that unsubscribes.';
const END_EARLIER = 'End the earlier subscription first, or subscribe in code that runs only once.';

interface Repeat {
  readonly reason: string;
  readonly remedy: string;
  /** On how many occasions it must have subscribed, since two widgets may come one after the other. */
  readonly occasions: number;
  /** So many copies are enough, however quickly they came. */
  readonly copies?: number;
}

/** The names of the library's frames that called the app's, innermost first. */
function callersOf(subscription: SubscriptionRecord): string {
  const { sites } = subscription.stack;
  const outermost = ownFrames(subscription).at(-1);
  const callers = outermost ? sites.slice(sites.indexOf(outermost) + 1) : [];
  return callers.map(({ name }) => name).join(' ');
}

function repeatOf(subscription: SubscriptionRecord): Repeat | undefined {
  const frames = ownFrames(subscription);
  const callers = callersOf(subscription);
  const named = (pattern: RegExp) => frames.map(({ name }) => pattern.exec(name)?.[1]).find(Boolean);
  const again = (reason: string, remedy = END_EARLIER): Repeat => ({ reason, remedy, occasions: 2 });

  if (frames.some(isConstructor)) return undefined;
  if (REACT_RENDER.test(callers))
    return again('it subscribes on each render', 'Subscribe in an effect that returns its clean-up.');
  if (VUE_WATCHER.test(callers))
    return again('a watcher ran again with no clean-up', 'Unsubscribe in the watcher’s onCleanup.');
  if (VUE_ACTIVATION.test(callers))
    return again('its component was activated again', 'Unsubscribe when the component is deactivated.');
  const hook = named(UPDATE_HOOK);
  if (hook) return again(`${hook} ran again`);

  if (isForNewRow(subscription) || frames.some(({ name }) => saysOneOfMany(name))) return undefined;
  const lacking = frames.find((site) => site.noCleanUp)?.noCleanUp;
  if (lacking === 'effect')
    return { ...again('an effect with no clean-up ran again', CLEAN_UP_EFFECT), copies: 3 };
  if (lacking === 'mount') {
    const remedy = 'Unsubscribe when the component is removed.';
    return { reason: 'its component subscribes on each mount and has no clean-up', remedy, occasions: 3 };
  }
  const method = named(REOPENING);
  if (method === undefined) return undefined;
  // Any widget may have a `show` that it calls once.
  const occasions = method.startsWith('show') ? 3 : 2;
  return { ...again(`${method} subscribes each time that it is called`), occasions };
}

export function calledAgain(copies: Copies, trace: TraceIndex): Leak | undefined {
  const isStrictModeRepeat = (each: SubscriptionRecord): boolean => STRICT_MODE_REPEAT.test(callersOf(each));
  const last = copies.at(-1)!;
  // With a clean-up, only the copies from the second call would be left.
  if (isStrictModeRepeat(last) && !isStrictModeRepeat(copies[0]!)) {
    const isRender = REACT_RENDER.test(callersOf(last));
    const what = isRender ? 'rendered its component again' : 'ran its effect again with no clean-up';
    return {
      copies,
      predicate: `${subscribedTimes(copies)}, because React’s StrictMode ${what}.`,
      remedy: isRender ? 'Subscribe in an effect that returns its clean-up.' : CLEAN_UP_EFFECT,
    };
  }
  const repeat = repeatOf(last);
  if (!repeat || new Set(copies.map(({ owner }) => owner)).size > 1) return undefined;
  const isEnough = copies.length >= (repeat.copies ?? Infinity);
  if (!isEnough && countOccasions(copies, trace) < repeat.occasions) return undefined;
  return {
    copies,
    predicate: `${subscribedTimes(copies)}, because ${repeat.reason}.`,
    remedy: repeat.remedy,
  };
}
