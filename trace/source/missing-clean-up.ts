/** Tells from a component's source that nothing undoes what its effect or its mounting does. */
import type { SyntaxNode } from '@lezer/common';
import type { Site } from '../format.ts';
import { isMountHook } from '../vocabulary.ts';
import { perNode } from './names/per-node.ts';
import {
  ancestors,
  argumentsOf,
  calledName,
  callTaking,
  descendants,
  isFunction,
  parts,
  textOf,
} from './names/syntax.ts';

const EFFECT = /^use(?:Layout)?Effect$/;
const UNMOUNTING = /disconnectedCallback|destroy|unmount|ScopeDispose|takeUntil|signal\b/i;

export function missingCleanUp(node: SyntaxNode, code: string): Site['noCleanUp'] {
  for (const around of [...ancestors(node)].filter(isFunction)) {
    const call = callTaking(around);
    const member = around.parent?.name === 'Property' ? around.parent : around;
    const key = member.getChild('PropertyDefinition');
    const name = call ? calledName(call, code) : key && textOf(key, code);
    if (name === null) continue;
    if (call && EFFECT.test(name)) return ofEffect(around);
    if (!isMountHook(name)) continue;
    // The class or the options that have the method, or the block that calls the hook.
    const component = call ? call.parent?.parent : member.parent;
    return component && !mentionsUnmounting(component, code) ? 'mount' : undefined;
  }
  return undefined;
}

const mentionsUnmounting = perNode((component, code: string) => UNMOUNTING.test(textOf(component, code)));

const ofEffect = perNode((effect): Site['noCleanUp'] => {
  const body = effect.getChild('Block');
  // An arrow with no block returns what it calls, which may be the function that unsubscribes.
  if (!body) return undefined;
  const inBody = [...descendants(body, (node) => !isFunction(node))];
  if (inBody.some((node) => node.name === 'ReturnStatement' && node.getChild('Expression'))) return undefined;
  const call = callTaking(effect);
  const dependencies = call && argumentsOf(call)[1];
  const runsOnce = dependencies?.name === 'ArrayExpression' && parts(dependencies).length === 0;
  return runsOnce ? 'mount' : 'effect';
});
