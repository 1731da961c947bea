import { classOf } from '../../capture/class-of.ts';
import { appCall } from '../app-call.ts';
import { isFunction, isObject, type Method } from '../members.ts';
import { originalHandle } from '../on-release.ts';
import { unwrap } from '../wrapped/stand-in.ts';
import type { Patching } from './signature.ts';

/** A copy, if it is an array or a Set with a wrapper in it. */
function withoutWrappers(list: unknown): unknown {
  const isSet = isObject(list) && classOf(list).name === 'Set';
  const items = isSet ? [...(list as Set<unknown>)] : list;
  if (!Array.isArray(items) || items.every((item) => unwrap(item) === item)) return list;
  return isSet ? new Set(items.map(unwrap)) : items.map(unwrap);
}

/** For a method that shows or compares listeners: the bus is asked about wrappers, and the app sees none. */
export function tracedInspect({ signature, wrappedBusOf }: Patching, original: Method): Method {
  return function (...args) {
    const wrapped = wrappedBusOf(this);
    const { listeners } = wrapped;
    const asStored = (arg: unknown, at: number): unknown => {
      if (!isFunction(arg)) return arg;
      return signature.named && at > 0 ? listeners.knownUnder(args[0], arg) : listeners.knownAs(arg);
    };
    const result = original.apply(this, args.map(asStored).map(originalHandle));
    const isAskedByBus = appCall() !== undefined || wrapped.isPublishing;
    return isAskedByBus ? result : withoutWrappers(result);
  };
}
