import { withoutVue } from '../capture/capture-value.ts';
import { classOf } from '../capture/class-of.ts';
import { ownValue } from '../capture/own-value.ts';
import { type Bus, newBus } from '../recorder/bus.ts';
import type { Stack } from '../recorder/stack.ts';
import type { Rules } from '../redact/rules.ts';
import { chainOf, definitionsOf, getterOf, isPrototype, memberOf, type Method } from './adapter.ts';

/** Shared by all copies of the library, so that only one of them traces an emitter. */
const PATCHED = Symbol.for('pubscope.patched');

export const isPatched = (target: object, name: string): boolean =>
  definitionsOf(target, name).some((method) => PATCHED in method);

/** The options given for an emitter or a prototype. The nearest name counts, and the nearest rules. */
export const labels = new WeakMap<object, { name: string | undefined; rules: Rules | undefined }>();

/** For each class that extends a `traced(Base)`, a frame in its definition. */
export const classStacks = new WeakMap<object, Stack>();

/** Whether all that ever subscribed to this emitter did so while it was traced. */
export const isTracedFromBirth = (self: object): boolean =>
  classStacks.has(ownValue(Object.getPrototypeOf(self) ?? {}, 'constructor') as object);

/** Names that a library's own `extend` gives to every class. */
const UNNAMED = /^(child|NewClass|.{0,2})$/;

/** `fallback` names a bus whose class has no name worth showing. */
export function busOf(self: object, fallback: string): Bus {
  const given = chainOf(self).map((link) => labels.get(link));
  const name = given.find((label) => label?.name)?.name;
  const stack = name ? undefined : classStacks.get(self.constructor);
  const className = classOf(self).name;
  return newBus(self, {
    name: name ?? (UNNAMED.test(className) && !stack?.id ? fallback : className || fallback),
    stack,
    rules: given.find((label) => label?.rules)?.rules,
  });
}

/** Makes each emitter's state on first use. It lives as long as the emitter, and no longer. */
export function perEmitter<Self extends object, State>(make: (self: Self) => State): (self: Self) => State {
  const states = new WeakMap<Self, State>();
  return (self) => {
    let state = states.get(self);
    if (!state) states.set(self, (state = make(self)));
    return state;
  };
}

const readingEachTime = (target: object, getter: () => unknown): Method =>
  function (...args) {
    return (getter.call(target) as Method).apply(this, args);
  };

/** One call of `traceEmitter`: the object whose methods are being replaced. */
export class Tracing {
  readonly target: object;
  /** The `named` option. */
  readonly named: boolean | undefined;

  constructor(target: object, named?: boolean) {
    this.target = target;
    this.named = named;
  }

  get isPrototype(): boolean {
    return isPrototype(this.target);
  }

  /** The emitter that a method was called on, for libraries whose methods also work detached. */
  emitterOf(self: unknown): object {
    if (!Object.prototype.isPrototypeOf.call(this.target, self as object)) return this.target;
    try {
      return withoutVue(self as object);
    } catch {
      // A proxy that refuses unknown keys.
      return self as object;
    }
  }

  /** Replaces those of the methods that exist. Aliases stay aliases, and no key becomes enumerable. */
  patch(names: readonly string[], replace: (original: Method) => Method): void {
    const replacements = new Map<unknown, Method>();
    for (const name of names) {
      const original: unknown = memberOf(this.target, name);
      if (typeof original !== 'function' || PATCHED in original) continue;
      // Looked for after the reading, since a getter that binds a method often leaves a plain property behind.
      const getter = getterOf(this.target, name);
      const value =
        replacements.get(original) ??
        Object.defineProperties(
          replace(getter ? readingEachTime(this.target, getter) : (original as Method)),
          {
            name: { value: original.name },
            length: { value: original.length },
            [PATCHED]: { value: true },
          },
        );
      // Such as the `cancel` of a debounced method.
      if (Object.keys(original).length > 0) Object.setPrototypeOf(value, original);
      replacements.set(original, value);
      const descriptor =
        Object.hasOwn(this.target, name) && !getter
          ? { value }
          : { value, writable: true, configurable: true };
      if (!Reflect.defineProperty(this.target, name, descriptor)) {
        throw new TypeError(
          `pubscope: the emitter's ${name} method cannot be replaced. Pass the emitter before it is frozen or sealed, or pass its class to traced().`,
        );
      }
    }
  }
}
