import { classOf } from '../../capture/class-of.ts';
import { recorder } from '../../recorder/recorder.ts';
import { chainOf, isPrototype } from '../members.ts';
import { isPatched } from '../patch-methods.ts';
import { advise, withdrawAdvice } from './advise.ts';

/** The advice that has been given about each parent that is not traced. */
const said = new WeakMap<object, string[]>();

const nameOf = (prototype: object): string =>
  recorder.settings.redactName(classOf(Object.create(prototype) as object).name ?? 'Class');

/**
 * Call it once `target` is traced. Where a prototype only inherits its publish method,
 * the other subclasses of its parent stay untraced.
 */
export function checkBreadth(target: object, inheritedPublish: string | undefined): void {
  for (const text of said.get(target) ?? []) withdrawAdvice(text);
  if (!isPrototype(target) || inheritedPublish === undefined) return;
  const chain = chainOf(target);
  const steps = chain.findLastIndex((link) => Object.hasOwn(link, inheritedPublish));
  const parent = chain[steps];
  if (!parent || parent === target || isPatched(parent, inheritedPublish)) return;
  const name = nameOf(target);
  const line = `${'Object.getPrototypeOf('.repeat(steps)}${name}.prototype${')'.repeat(steps)}`;
  const text =
    `${name} inherits ${inheritedPublish} from a parent prototype, whose other emitters are not traced. ` +
    `If events are missing, use traceEmitter(${line}) instead.`;
  said.set(parent, [...(said.get(parent) ?? []), text]);
  advise(text);
}
