import { isObject } from '../members.ts';
import { privateSlot } from '../private-slot.ts';
import type { ListedEmitter } from './dispatch.ts';
import type { ListedLibrary } from './listed-library.ts';
import { ListenerLists } from './listener-lists.ts';

/** Finds the emitter that a call of a traced method is about. Without one, the call goes to the library untraced. */
export type FindEmitter = (receiver: unknown, args: unknown[]) => ListedEmitter | undefined;

const emitters = privateSlot<ListedEmitter>();

/** Adopts the emitter's listeners on first use. Returns undefined if `self` is not a working emitter. */
export function listedEmitterOf(
  self: unknown,
  library: ListedLibrary,
  Lists = ListenerLists,
): ListedEmitter | undefined {
  if (!isObject(self)) return undefined;
  const known = emitters.get(self);
  if (known) return known;
  try {
    const lists = new Lists(self, library);
    lists.syncAll();
    const emitter = { lists, dispatch: undefined, subscribingToMany: undefined };
    emitters.set(self, emitter);
    return emitter;
  } catch {
    return undefined;
  }
}
