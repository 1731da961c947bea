import { isObject } from '../members.ts';
import { privateSlot } from '../private-slot.ts';
import type { ListedEmitter } from './dispatch.ts';
import type { ListedLibrary } from './listed-library.ts';
import { ListenerLists } from './listener-lists.ts';

const emitters = privateSlot<ListedEmitter>();

/** Undefined for a receiver that is no working emitter, which the library is left to complain of. */
export function listedEmitterOf(self: unknown, library: ListedLibrary): ListedEmitter | undefined {
  if (!isObject(self)) return undefined;
  const known = emitters.get(self);
  if (known) return known;
  try {
    const emitter = {
      lists: new ListenerLists(self, library),
      armed: undefined,
      subscribingToMany: undefined,
    };
    emitters.set(self, emitter);
    return emitter;
  } catch {
    return undefined;
  }
}
