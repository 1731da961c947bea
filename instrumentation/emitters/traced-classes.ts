import { ownValue } from '../capture/own-value.ts';
import type { Stack } from '../recorder/records.ts';
import type { Callee } from '../recorder/stacks/raw-frames.ts';
import { classStack } from '../recorder/take-stack.ts';
import { wasTracedAtDefinition } from './automatic.ts';

/** For each class that extends a `traced(Base)` and has had an instance, a frame in its definition. */
const definitions = new WeakMap<object, Stack | undefined>();

/** Call it from the constructor of `Traced`, while the constructor of `Class` is on the stack. */
export function noteTracedClass(Class: { name: string }, Traced: Callee): void {
  if (!definitions.has(Class)) definitions.set(Class, classStack(Class, Traced));
}

export const definitionOfClass = (Class: object): Stack | undefined => definitions.get(Class);

/** Whether all that ever subscribed to this emitter did so while it was traced. */
export function isTracedSinceCreation(self: object): boolean {
  try {
    return (
      wasTracedAtDefinition(self) ||
      definitions.has(ownValue(Object.getPrototypeOf(self) ?? {}, 'constructor') as object)
    );
  } catch {
    // A proxy may hide its prototype.
    return false;
  }
}
