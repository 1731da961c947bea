import type { WireBus } from '../../trace/wire/protocol.ts';
import { redactName } from '../redact/redact-text.ts';
import { compileRules, type RedactOptions, type Rules } from '../redact/rules.ts';
import { joinHub } from './hub.ts';
import { type Callee, internStack, NO_STACK, rawFrames, type Stack } from './stack.ts';
import type { Subscription } from './subscription.ts';

/** The recorder's side of an emitter or an event instance. It holds no reference to that object. */
export interface Bus {
  readonly row: WireBus;
  readonly name: string;
  readonly stack: Stack;
  readonly rules: Rules | undefined;
  readonly live: Set<Subscription>;
  batch: number;
}

/** What all buses of one class share. */
export interface BusType {
  readonly name: string;
  /** One frame, which lies in the class's definition: the way to its name in a minified build. */
  readonly stack?: Stack | undefined;
  readonly nth?: number;
  readonly rules?: Rules | undefined;
}

type EventClass = (abstract new () => unknown) & { eventName?: string; redact?: RedactOptions };

let lastId = 0;
let collected: FinalizationRegistry<Bus> | undefined;
const eventTypes = new WeakMap<EventClass, BusType>();
const namesakes = new Map<string, number>();

const endAll = (bus: Bus): void => bus.live.forEach((subscription) => subscription.end());

export function newBus(target: object, { name, stack = NO_STACK, nth = 0, rules }: BusType): Bus {
  joinHub();
  const label = redactName(name);
  const bus: Bus = {
    row: [++lastId, label, stack.id, nth],
    name: label,
    stack,
    rules,
    live: new Set(),
    batch: 0,
  };
  (collected ??= new FinalizationRegistry(endAll)).register(target, bus);
  return bus;
}

/** The bus of an event instance. Call it from the constructor of `Base`. */
export function classBus(target: object, Class: EventClass, Base: EventClass): Bus {
  let type = eventTypes.get(Class);
  if (!type) {
    const { eventName, redact } = Class;
    // A static is inherited, but a subclass is another event.
    const named = eventName && eventName !== (Object.getPrototypeOf(Class) as EventClass).eventName;
    const name = String((named ? eventName : Class.name) || '(anonymous)');
    const nth = (namesakes.get(name) ?? 0) + 1;
    namesakes.set(name, nth);
    type = {
      name,
      nth,
      stack: named ? NO_STACK : classStack(Class, Base),
      rules: redact && compileRules(redact, `${name}.redact`),
    };
    // Each `new TracedEvent()` is an event of its own.
    if (Class !== Base) eventTypes.set(Class, type);
  }
  return newBus(target, type);
}

/** While `Base`'s constructor runs, the frames above it are those of its subclasses' constructors. */
export function classStack(Class: { name: string }, Base: Callee | (abstract new () => unknown)): Stack {
  try {
    let levels = 0;
    for (let link: unknown = Class; link && link !== Base; link = Object.getPrototypeOf(link)) levels++;
    const frames = levels ? rawFrames(Base, levels * 3) : [];
    const isOwn = (frame: (typeof frames)[number] | undefined): boolean =>
      typeof frame === 'string'
        ? frame.startsWith(`${Class.name}@`)
        : // A minifier leaves a class that is used once with no name.
          Class.name
          ? frame?.getFunctionName() === Class.name
          : !!frame?.isConstructor();
    // Classes compiled to functions add frames of their own, which moves the expected one.
    return internStack([frames[levels - 1], ...frames].filter(isOwn).slice(0, 1) as typeof frames);
  } catch {
    return NO_STACK;
  }
}
