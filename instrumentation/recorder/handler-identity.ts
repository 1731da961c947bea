import { IDENTITIES } from '../../trace/wire/protocol.ts';

const identities = new WeakMap<object, number>();
let issued = 0;

function identityOf(object: object): number {
  let identity = identities.get(object);
  if (identity === undefined) {
    identity = (issued % (IDENTITIES - 1)) + 1;
    issued++;
    identities.set(object, identity);
  }
  return identity;
}

/** A number that stands for a subscriber with its `this`, and keeps neither alive. */
export function handlerIdentity(subscriber: object, context: unknown): number {
  const identity = identityOf(subscriber);
  const hasContext = Object(context) === context;
  return hasContext ? identity + identityOf(context as object) * IDENTITIES : identity;
}

/** A cheap sign that two closures have the same code. Undefined for a bound function, which has none to show. */
export function textLengthOf(subscriber: object): number | undefined {
  if (typeof subscriber !== 'function') return undefined;
  const text = Function.prototype.toString.call(subscriber);
  return text.length < 60 && text.includes('[native code]') ? undefined : text.length;
}
