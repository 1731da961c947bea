/** What a socket receives. It calls its listeners through its base class, and never through its own `emit`. */
import type { Publish } from '../../../recorder/records.ts';
import { Dispatch } from '../../listed/dispatch.ts';
import type { ListedEmitter } from '../../listed/listed-emitter.ts';
import type { ListedLibrary } from '../../listed/listed-library.ts';
import { renamedField } from './renamed-field.ts';
import type { Method } from '../../members.ts';
import { beginIfCaptured } from '../../try-publish.ts';

/** The key of the list of `onAny`. */
export const ANY = Symbol('any');

const anyField = renamedField('_anyListeners', 'listenersAny');

export interface Socket {
  _anyListeners?: unknown[];
}

type NamedLists<Self extends object> = Required<Pick<ListedLibrary<Self>, 'keys' | 'get' | 'set'>>;

/** The base emitter's lists, and that of `onAny`. */
export function withAnyList<Self extends Socket>(named: NamedLists<Self>): NamedLists<Self> {
  return {
    keys: (self) => [ANY, ...named.keys(self)],
    get: (self, key) => (key === ANY ? Reflect.get(self, anyField(self)) : named.get(self, key)),
    set(self, key, list) {
      if (key === ANY) Reflect.set(self, anyField(self), list);
      else named.set(self, key, list);
    },
  };
}

/** `message` is the event's name and then its arguments. */
export function beginMessage(
  { bus }: ListedEmitter,
  message: readonly unknown[],
  method: Method,
): Publish | undefined {
  return beginIfCaptured(bus, message[0], message.slice(1), method);
}

/** Records the listeners of `name` that `run` calls, and ends the publish. */
export function deliverMessage<T>(
  emitter: ListedEmitter,
  publish: Publish,
  { name, method }: { name: unknown; method: Method },
  run: () => T,
): T {
  const outer = emitter.dispatch;
  outer?.suspend();
  const dispatch = new Dispatch(emitter, publish, { name, method, awaited: false, outer });
  let threw = true;
  try {
    dispatch.insertWrappers();
    const result = run();
    threw = false;
    return result;
  } finally {
    dispatch.end({ threw, blind: false });
    outer?.insertWrappers();
  }
}
