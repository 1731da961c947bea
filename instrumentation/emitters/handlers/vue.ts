import { platform } from '../../capture/class-of.ts';
import { sourceOf } from '../../capture/code-of.ts';
import { ownValue } from '../../capture/own-value.ts';
import { isFunction } from '../members.ts';
import type { DomListening, Framework } from './framework.ts';

/** How a template's `@click="save"` is compiled where `save` may change: `(...args) => ctx.save && ctx.save(...args)`. */
const FORWARDS = /^\(\.\.\.[\w$]+\)\s*=>\s*\(?([\w$]+\.([\w$]+))\s*&&\s*\1\(/;
/** The closures of `withModifiers` and `withKeys`, for `@submit.prevent` and `@keyup.enter`. */
const GUARDS =
  /^\([\w$]+,\s*\.\.\.[\w$]+\)\s*=>\s*\{\s*for\s*\(let\b|^[^{]*\{\s*if\s*\(!\(["'`]key["'`]\s*in\b/;

/** Vue listens with an invoker, whose `value` is the handler or a list of them. */
export const vue: Framework = ({ listener: invoker, dom }) => {
  if (!dom || typeof ownValue(invoker, 'attached') !== 'number') return undefined;
  const subscriber = [ownValue(invoker, 'value')].flat().find(isFunction);
  if (!subscriber) return undefined;
  const source = sourceOf(subscriber);
  if (GUARDS.test(source)) return { subscriber, name: roleOf(dom), isHidden: true };
  return { subscriber, name: FORWARDS.exec(source)?.[2] };
};

/** As `form#login @submit`. */
function roleOf({ target, type }: DomListening): string {
  const id = platform<string>('Element', 'id', target);
  return `${platform<string>('Element', 'localName', target)}${id === '' ? '' : `#${id}`} @${type}`;
}
