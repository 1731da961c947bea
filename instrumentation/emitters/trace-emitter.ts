import { SURE_PUBLISH } from '../../trace/vocabulary.ts';
import { RECORDS_ITSELF } from '../recorder/bus.ts';
import { recorder } from '../recorder/recorder.ts';
import { compileRules } from '../redact/rules.ts';
import type { Adapter } from './adapter.ts';
import { ADAPTERS } from './adapters/index.ts';
import { checkBreadth } from './advice/too-narrow.ts';
import { usualMethods } from './adapters/usual-methods.ts';
import { undoAutomatic } from './automatic.ts';
import { byMethods } from './by-methods/by-methods.ts';
import { noteTracedByHand } from './dom/native-events.ts';
import { labelEmitter } from './emitter-bus.ts';
import { hasMethods, isObject, isPrototype, type Method } from './members.ts';
import { isPatched } from './patch-methods.ts';
import { proposeOptions } from './propose-options.ts';
import { checkTraceOptions, toList, type TraceOptions } from './trace-options.ts';
import { noteTracedClass } from './traced-classes.ts';
import { Tracing } from './tracing.ts';

/**
 * A subclass of `Base` whose traffic shows in Pubscope.
 *
 * @throws TypeError if its instances are not recognised and `options.methods` does not describe them.
 * @example
 * class Cart extends traced(EventEmitter) {}
 */
export function traced<Class extends abstract new (...args: never[]) => object>(
  Base: Class,
  options: TraceOptions = {},
): Class {
  if (typeof Base !== 'function' || !isObject(Base.prototype)) {
    throw new TypeError('pubscope: traced needs a class. For an object, use traceEmitter(object).');
  }
  // This is a function and not a class, because subclasses in the style of ES5 call it without `new`.
  function Traced(this: object, ...args: unknown[]): unknown {
    const Class = (new.target as Method | undefined) ?? this.constructor;
    noteTracedClass(Class, Traced);
    return new.target
      ? Reflect.construct(Base, args, new.target)
      : Reflect.apply(Base as unknown as Method, this, args);
  }
  Traced.prototype = Object.create(Base.prototype, {
    constructor: { value: Traced, writable: true, configurable: true },
  });
  checkTraceOptions(options);
  trace(Traced.prototype, options);
  // By a convention from before `class`, a static `extend` makes subclasses. It may copy only a class's own statics.
  if (hasMethods(Base, 'extend')) Object.assign(Traced, Base);
  Object.setPrototypeOf(Traced, Base);
  Object.defineProperty(Traced, 'name', { value: Base.name });
  return Traced as unknown as Class;
}

/**
 * Traces an existing emitter in place, and returns it. Given a class's prototype, it traces every instance.
 *
 * @throws TypeError if it is frozen, or is not recognised and `options.methods` does not describe it.
 * @example
 * export const bus = traceEmitter(new EventEmitter(), { name: 'app' });
 */
export function traceEmitter<Emitter extends object>(emitter: Emitter, options: TraceOptions = {}): Emitter {
  if (!isObject(emitter))
    throw new TypeError(`pubscope: traceEmitter needs an emitter, and was given ${String(emitter)}.`);
  checkTraceOptions(options);
  const publishMethod = [...toList(options.methods?.publish), ...SURE_PUBLISH].find((name) =>
    hasMethods(emitter, name),
  );
  const isInherited = publishMethod !== undefined && !Object.hasOwn(emitter, publishMethod);
  trace(emitter, options);
  checkBreadth(emitter, isInherited && !(RECORDS_ITSELF in emitter) ? publishMethod : undefined);
  return emitter;
}

export const isTracedEmitter = (emitter: object, publishMethods: readonly string[] = SURE_PUBLISH): boolean =>
  RECORDS_ITSELF in emitter || publishMethods.some((method) => isPatched(emitter, method));

const libraryRootOf = (emitter: object): object | undefined =>
  ADAPTERS.map((each) => each.rootOf?.(emitter)).find(isObject);

/** In a library that is traced as a whole, instances are not buses, so the `methods` option cannot describe them. */
const isLibraryPrototype = (emitter: object): boolean =>
  isPrototype(emitter) && libraryRootOf(emitter) !== undefined;

/** Whether the options describe the bus, which counts for more than what the plugin made of it. */
function overridesAutomatic(emitter: object, { methods, named }: TraceOptions): boolean {
  if (methods !== undefined) return !isLibraryPrototype(emitter);
  return named !== undefined && ADAPTERS.find((each) => each.recognises(emitter)) === usualMethods;
}

function trace(emitter: object, options: TraceOptions): void {
  const { name, named, methods, redact } = options;
  const rules = redact && compileRules(redact, 'options.redact');
  const isRetraced = overridesAutomatic(emitter, options) && undoAutomatic(emitter);
  const isTraced = !isRetraced && isTracedEmitter(emitter, methods && toList(methods.publish));
  const adapter = isTraced
    ? ADAPTERS.find((each) => each.addsToItsBase && each.recognises(emitter))
    : adapterFor(emitter, options);
  labelEmitter(emitter, { name, rules });
  // The plugin traces such a library by its root, so its buses look there for their options.
  const root = libraryRootOf(emitter);
  if (root) labelEmitter(root, { name, rules });
  noteTracedByHand(emitter);
  adapter?.trace(new Tracing(emitter, { named }));
  recorder.joinHub();
}

function adapterFor(emitter: object, { methods }: TraceOptions): Adapter {
  const missing = Object.values(methods ?? {})
    .flatMap(toList)
    .find((name) => !hasMethods(emitter, name));
  const isDescribed = methods !== undefined && !isLibraryPrototype(emitter);
  const adapter = isDescribed ? byMethods(methods) : ADAPTERS.find((each) => each.recognises(emitter));
  if (missing || !adapter) {
    const cause = missing ? `this emitter has no method named ${missing}` : 'this emitter is not recognised';
    throw new TypeError(`pubscope: ${cause}. ${proposeOptions(emitter, ADAPTERS)}`);
  }
  if (!Object.isExtensible(emitter)) {
    throw new TypeError(
      'pubscope: this emitter is frozen or sealed. Pass it before that, as in Object.freeze(traceEmitter(bus)), or pass its class to traced().',
    );
  }
  return adapter;
}
