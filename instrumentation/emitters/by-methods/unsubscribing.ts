import { duringUnsubscribe } from '../../recorder/unsubscribing.ts';
import { appCall, duringCall } from '../app-call.ts';
import { dataToken } from '../data-token.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { originalHandle } from '../on-release.ts';
import type { WrappedEntry } from '../wrapped/live-entries.ts';
import { unwrap } from '../wrapped/stand-in.ts';
import type { WrappedListeners } from '../wrapped/wrapped-listeners.ts';
import type { Patching } from './signature.ts';

/** What a call that unsubscribes says of the entries to end. */
interface Removal {
  readonly listener: Method | undefined;
  /** Undefined for any event. */
  readonly keys: unknown[] | undefined;
  /** The other arguments, as data tokens. */
  readonly extraArgs: unknown[];
}

const isGiven = (arg: unknown): boolean => arg !== undefined && arg !== null;

const hasExtraArg = (entry: WrappedEntry, extraArg: unknown): boolean =>
  entry.slot.token === extraArg || entry.extraArgs.includes(extraArg);

/** Buses differ on duplicates. All are ended, and one that is called again comes back as adopted. */
function entriesMatching(
  listeners: WrappedListeners,
  { listener, keys, extraArgs }: Removal,
): WrappedEntry[] {
  const candidates = listener ? listeners.entriesOf(listener) : listeners.live.under(keys);
  return candidates.filter((entry) => {
    if (keys && !keys.includes(entry.key)) return false;
    return extraArgs.every((extraArg) => hasExtraArg(entry, extraArg));
  });
}

/** A lone argument is a token, or else a name or a context. */
function entriesForLone(listeners: WrappedListeners, argument: unknown, removal: Removal): WrappedEntry[] {
  const withToken = listeners.live.withToken(argument);
  if (withToken.length > 0) return withToken;
  const matching = entriesMatching(listeners, removal);
  if (matching.length > 0 || !isObject(argument)) return matching;
  return listeners.live.under().filter((entry) => hasExtraArg(entry, dataToken(argument)));
}

/** A method that was `guessed` from its name may be about something else, as a cart's `remove` is, so only a listener counts. */
export function tracedUnsubscribe(
  { tracing, signature, wrappedBusOf }: Patching,
  original: Method,
  { guessed }: { guessed: boolean },
): Method {
  return function method(...given) {
    const { listeners } = wrappedBusOf(this);
    const args = given.map(unwrap);
    if (guessed && !args.some(isFunction)) return original.apply(this, given);
    const at = args.findLastIndex((arg) => isFunction(arg) && listeners.knownAs(arg) !== arg);
    const listener = at < 0 ? undefined : (args[at] as Method);
    const namesEvents = signature.named && at !== 0 && isGiven(args[0]);
    const keys = namesEvents ? signature.keysOf(args) : undefined;
    const passed = given.map(originalHandle);
    if (listener && given[at] === listener) {
      passed[at] = keys?.length === 1 ? listeners.knownUnder(keys[0], listener) : listeners.knownAs(listener);
    }
    const call = { method, self: tracing.emitterOf(this), listener: undefined };
    const site = appCall()?.method ?? method;
    const asked = {
      bus: listeners.bus,
      event: keys?.length === 1 || !signature.named ? listeners.keys.nameOf(keys?.[0]) : undefined,
      listener: listener ?? args.find(isFunction),
      context: signature.extraArgsOf(args, args.findIndex(isFunction)).find(isObject),
    };
    const isToken = args.length === 1 && listeners.live.withToken(args[0]).length > 0;
    return duringUnsubscribe(site, isToken ? undefined : asked, () => {
      const result = unwrap(duringCall(call, () => original.apply(this, passed)));
      const removal = {
        listener,
        keys,
        extraArgs: signature.extraArgsOf(args, at).filter(isGiven).map(dataToken),
      };
      if (listener || args.length !== 1) {
        listeners.end(entriesMatching(listeners, removal));
      } else if (signature.named || isGiven(args[0])) {
        // On a bus with no names, a lone `undefined` is a token that was never given, and ends nothing.
        listeners.end(entriesForLone(listeners, args[0], removal));
      }
      return result;
    });
  };
}
