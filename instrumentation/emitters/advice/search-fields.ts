import { classOf } from '../../capture/class-of.ts';
import { ownValue } from '../../capture/own-value.ts';
import { isFunction, isObject } from '../members.ts';
import { unwrap } from '../wrapped/stand-in.ts';

const MAX_SEARCHED_VALUES = 500;

function membersOf(object: object): [key: unknown, value: unknown][] {
  const { builtin } = classOf(object);
  if (builtin === 'Map' || builtin === 'Set') {
    const { entries } = builtin === 'Map' ? Map.prototype : Set.prototype;
    const members: [unknown, unknown][] = [];
    for (const member of Reflect.apply(entries, object, []) as Iterable<[unknown, unknown]>) {
      if (members.length === MAX_SEARCHED_VALUES) break;
      members.push(member);
    }
    return members;
  }
  if (builtin !== undefined) return [];
  return Object.keys(object)
    .slice(0, MAX_SEARCHED_VALUES)
    .map((name) => [name, ownValue(object, name)]);
}

/** Looks through the emitter's fields, nearest first, for a function under the event's key that is no stand-in. */
export function holdsUntracedListener(self: object, key: unknown): boolean {
  const queue = [{ object: self, isUnderKey: false }];
  for (const { object, isUnderKey } of queue) {
    const members = membersOf(object);
    const isListOfOnlyEvent =
      key === undefined && (Array.isArray(object) || classOf(object).builtin === 'Set');
    const isOfEvent =
      isUnderKey ||
      isListOfOnlyEvent ||
      (object !== self && key !== undefined && members.some(([, value]) => value === key));
    for (const [name, value] of members) {
      const belongs = isOfEvent || (object !== self && name === key);
      if (isFunction(value)) {
        if (belongs && unwrap(value) === value) return true;
      } else if (isObject(value) && queue.length < MAX_SEARCHED_VALUES) {
        queue.push({ object: value, isUnderKey: belongs });
      }
    }
  }
  return false;
}

/** With no object among its fields, it keeps its lists in a closure or in private fields. */
export const hidesItsLists = (self: object): boolean =>
  membersOf(self).every(([, value]) => !isObject(value) || isFunction(value));
