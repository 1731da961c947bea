import { classOf } from '../capture/class-of.ts';
import { newBus } from '../recorder/bus.ts';
import type { Bus } from '../recorder/records.ts';
import type { Rules } from '../redact/rules.ts';
import { chainOf } from './members.ts';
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
export function busOf(self: object, fallback: string): Bus {
  const given = chainOf(self).map((link) => labels.get(link));
  const rules = given.find((label) => label?.rules)?.rules;
  const name = given.find((label) => label?.name)?.name;
  if (name) return newBus(self, { name, rules });

  const stack = definitionOfClass(self.constructor);
  const className = classOf(self).name;
  // With a frame in its definition, a source map can give a minified class its name back.
  const isWorthShowing = className !== undefined && (stack !== undefined || !MEANINGLESS.test(className));
  return newBus(self, { name: isWorthShowing ? className : fallback, stack, rules });
}
