import type { BusType } from '../recorder/records.ts';
import { classStack } from '../recorder/take-stack.ts';
import { compileRules, type RedactOptions } from '../redact/rules.ts';

type EventClass = (abstract new () => unknown) & { eventName?: string; redact?: RedactOptions };

const types = new WeakMap<EventClass, BusType>();
/** How many classes have had each name. */
const namesakes = new Map<string, number>();

/** What the instances of an event class share. Call it from the constructor of `Base`. */
export function eventBusType(Class: EventClass, Base: EventClass): BusType {
  const known = types.get(Class);
  if (known) return known;
  const { eventName, redact } = Class;
  // A static is inherited, but a subclass is another event.
  const inheritedName = (Object.getPrototypeOf(Class) as EventClass).eventName;
  const hasOwnName = Boolean(eventName) && eventName !== inheritedName;
  const name = String(hasOwnName ? eventName : Class.name || '(anonymous)');
  const nth = (namesakes.get(name) ?? 0) + 1;
  namesakes.set(name, nth);
  const type = {
    name,
    nth,
    stack: hasOwnName ? undefined : classStack(Class, Base),
    rules: redact && compileRules(redact, `${name}.redact`),
  };
  // Each `new TracedEvent()` is an event of its own.
  if (Class !== Base) types.set(Class, type);
  return type;
}
