import { isMeaningless } from '../../trace/source/code-fingerprint.ts';
import { classOf } from '../capture/class-of.ts';
import { inheritedValue, prototypeOf } from '../capture/own-value.ts';
import { newBus } from '../recorder/bus.ts';
import { recorder } from '../recorder/recorder.ts';
import type { Bus, BusType } from '../recorder/records.ts';
import { compileRules, type Rules } from '../redact/rules.ts';
import { definitionStack } from './definition-stack.ts';
import { isPrototype } from './members.ts';
import { privateSlot } from './private-slot.ts';
import { definitionOfClass } from './traced-classes.ts';

export interface Label {
  readonly name: string | undefined;
  readonly rules: Rules | undefined;
}

/** The options given for an emitter or a prototype. The nearest name counts, and the nearest rules. */
const labels = new WeakMap<object, Label>();

/** The variable or field that each emitter was made for. */
const holders = new WeakMap<object, string>();
/** The plugin traces an emitter before the app can name it or give it rules, so its bus may be there by then. */
const buses = privateSlot<Bus>();
/** The emitters that a prototype's options can still reach. Apps give those as they start. */
const earliest: WeakRef<object>[] = [];
const MAX_EARLIEST = 1000;

function relabel(self: object): void {
  const bus = buses.get(self);
  if (!bus) return;
  const { name, stack, rules } = busTypeOf(self, bus.name);
  Object.assign(bus, { name: recorder.settings.redactName(name), stack, rules });
}

function relabelInstances(prototype: object): void {
  for (const reference of earliest) {
    try {
      const self = reference.deref();
      if (self && Object.prototype.isPrototypeOf.call(prototype, self)) relabel(self);
    } catch {
      // A revoked proxy publishes no more.
    }
  }
}

/** Remembers the bus of `self`, so that a name or rules that are given later still apply to it. */
export function keepLabelled(self: object, bus: Bus): Bus {
  if (!buses.get(self)) buses.set(self, bus);
  if (earliest.length < MAX_EARLIEST) earliest.push(new WeakRef(self));
  return bus;
}

/** Names a bus after its variable or field. A `name` option overrides that name, which overrides the class's. */
export function nameAfterHolder(self: object, holder: string): void {
  holders.set(self, holder);
  relabel(self);
}

/** An option that is left out keeps the value from an earlier call. */
export function labelEmitter(target: object, { name, rules }: Label): void {
  const earlier = labels.get(target);
  labels.set(target, { name: name ?? earlier?.name, rules: rules ?? earlier?.rules });
  if (name === undefined && rules === undefined) return;
  relabel(target);
  if (isPrototype(target)) relabelInstances(target);
}

export const hasHolder = (self: object): boolean => holders.has(self);

export function labelOf(self: object): Label {
  let name: string | undefined;
  let rules: Rules | undefined;
  for (let link: object | null = self; link; link = prototypeOf(link)) {
    const label = labels.get(link);
    name ||= label?.name;
    rules ??= label?.rules;
  }
  return { name, rules };
}

/** `fallback` names a bus whose class has no name worth showing. */
export function busTypeOf(self: object, fallback: string): BusType {
  const { name = holders.get(self), rules } = labelOf(self);
  if (name) return { name, rules };

  // With a frame in its definition, a source map can give a minified class its name back.
  const { name: className, code } = classOf(self);
  const constructed = definitionOfClass(inheritedValue(self, 'constructor') as object);
  const stack = constructed ?? (code === undefined ? undefined : definitionStack(className ?? '', code));
  const isWorthShowing = className !== undefined && (constructed !== undefined || !isMeaningless(className));
  return { name: isWorthShowing ? className : fallback, stack, rules };
}

export function busOf(self: object, fallback: string): Bus {
  try {
    return keepLabelled(self, newBus(self, busTypeOf(self, fallback)));
  } catch {
    // The emitter refuses to show its class, whose rules of redaction are then not known either, so no payload is kept.
    return newBus(self, {
      name: fallback,
      rules: labels.get(self)?.rules ?? compileRules({ payloads: false }, 'rules'),
    });
  }
}
