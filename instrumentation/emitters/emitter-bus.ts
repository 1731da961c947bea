import { classOf } from '../capture/class-of.ts';
import { prototypeOf } from '../capture/own-value.ts';
import { newBus } from '../recorder/bus.ts';
import type { Bus, BusType } from '../recorder/records.ts';
import type { Rules } from '../redact/rules.ts';
import { definitionOfClass } from './traced-classes.ts';

interface Label {
  readonly name: string | undefined;
  readonly rules: Rules | undefined;
}

/** The options given for an emitter or a prototype. The nearest name counts, and the nearest rules. */
const labels = new WeakMap<object, Label>();

/** What is left out stays as an earlier call gave it. */
export function labelEmitter(target: object, { name, rules }: Label): void {
  const earlier = labels.get(target);
  labels.set(target, { name: name ?? earlier?.name, rules: rules ?? earlier?.rules });
}

/** Names that a minifier, or a library's own `extend`, gives to every class. */
const MEANINGLESS = /^(child|NewClass|.{1,2})$/;

/** `fallback` names a bus whose class has no name worth showing. */
export function busTypeOf(self: object, fallback: string): BusType {
  let name: string | undefined;
  let rules: Rules | undefined;
  for (let link: object | null = self; link; link = prototypeOf(link)) {
    const label = labels.get(link);
    name ||= label?.name;
    rules ??= label?.rules;
  }
  if (name) return { name, rules };

  const stack = definitionOfClass(self.constructor);
  const className = classOf(self).name;
  // With a frame in its definition, a source map can give a minified class its name back.
  const isWorthShowing = className !== undefined && (stack !== undefined || !MEANINGLESS.test(className));
  return { name: isWorthShowing ? className : fallback, stack, rules };
}

export const busOf = (self: object, fallback: string): Bus => newBus(self, busTypeOf(self, fallback));
