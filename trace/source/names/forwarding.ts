import type { SyntaxNode } from '@lezer/common';
import { ownerOfThis, standsForThis } from './declared-name.ts';
import { argumentsOf, dottedPath, parts, unwrap } from './syntax.ts';

export interface Forwarding {
  /** As `Cart.add`. */
  readonly name: string;
  /** It passes arguments of its own, and so does more than stand in for the method. */
  readonly addsArguments: boolean;
}

/** For a function that does nothing but call a method of `this`, that method. */
export function forwardingOf(handler: SyntaxNode, text: string): Forwarding | undefined {
  let body = unwrap(parts(handler).at(-1));
  if (body?.name === 'Block') {
    const [statement, another] = parts(body);
    if (!statement || another || !/^(?:Expression|Return)Statement$/.test(statement.name)) return undefined;
    body = unwrap(parts(statement).at(-1));
  }
  if (body && /^(?:await|void)$/.test(body.firstChild?.name ?? '')) body = unwrap(parts(body).at(-1));
  const callee = body?.name === 'CallExpression' ? parts(body)[0] : undefined;
  const [holder, name, deeper] = dottedPath(callee, text);
  if (!body || !name || deeper || !standsForThis(holder)) return undefined;
  const owner = ownerOfThis(handler, text);
  const addsArguments = argumentsOf(body).some((arg) => dottedPath(arg, text).length === 0);
  return { name: owner ? `${owner}.${name}` : name, addsArguments };
}
