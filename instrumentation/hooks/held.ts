import { prototypeOf } from '../capture/own-value.ts';
import { wasTracedAtDefinition } from '../emitters/automatic.ts';
import { nameAfterHolder } from '../emitters/emitter-bus.ts';
import { isObject } from '../emitters/members.ts';
import { isTracedEmitter } from '../emitters/trace-emitter.ts';

/** Most values are no buses, and cost one look-up here. */
const isOfBuses = new WeakMap<object, boolean>();

function isBus(value: object): boolean {
  const prototype = prototypeOf(value);
  if (prototype === null || prototype === Object.prototype) return isTracedEmitter(value);
  let verdict = isOfBuses.get(prototype);
  if (verdict === undefined) {
    // Another patcher, such as `node:domain`, may have put its method over the traced one.
    verdict = isTracedEmitter(prototype) || wasTracedAtDefinition(prototype);
    isOfBuses.set(prototype, verdict);
  }
  return verdict;
}

/** Names a new value, if it is a bus, after the variable or field that holds it. */
export function held<Value>(value: Value, holder: string): Value {
  try {
    if (isObject(value) && isBus(value)) nameAfterHolder(value, holder);
  } catch {
    // A proxy that hides its prototype keeps its class's name.
  }
  return value;
}
