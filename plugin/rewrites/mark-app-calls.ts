/** Has the app's calls to publish, subscribe and unsubscribe say that they are the app's: see ownership/app-calls.ts. */
import type { Node } from 'oxc-parser';
import type { CallRole } from '../../instrumentation/ownership/app-calls.ts';
import { namesOf, PUBLISH, SUBSCRIBE, SUBSCRIBE_ONCE, UNSUBSCRIBE } from '../../trace/vocabulary.ts';
import { childrenOf } from '../children-of.ts';
import { HOOKS, type Rewrite } from '../rewrite.ts';
import { addLastArgument, calledName } from './calls.ts';

/** These mostly name other things, or belong to buses on which nothing is only counted. */
const LEFT_OUT = /^(next|send|postMessage|bind|dispose|(add|remove)EventListener)$/;

const withRole = (role: CallRole, names: readonly string[]) =>
  names.filter((name) => !LEFT_OUT.test(name)).map((name) => [name, role] as const);

const ROLES = new Map([
  ...withRole('publish', namesOf(PUBLISH)),
  ...withRole('subscribe', [...namesOf(SUBSCRIBE), ...SUBSCRIBE_ONCE]),
  ...withRole('unsubscribe', namesOf(UNSUBSCRIBE)),
]);

const MENTIONS_METHOD = new RegExp(`\\b_?(${[...ROLES.keys()].join('|')})\\b`);

/** `bus.emit(a)` becomes `bus.emit(a, ...appCalls('publish'))`, which adds no argument and runs after all the others. */
export const markAppCalls: Rewrite = (file) => {
  if (file.packageName !== undefined || !MENTIONS_METHOD.test(file.code)) return;
  // The parser's own visitor loads an ES module, which `pubscope run` cannot do everywhere.
  const pending: Node[] = [file.program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'Decorator') continue;
    for (const child of childrenOf(node)) pending.push(child);
    if (node.type !== 'CallExpression') continue;
    const role = ROLES.get(calledName(node.callee).replace(/^[$_]/, ''));
    if (role) addLastArgument(file, node, `...(${HOOKS}?.appCalls?.('${role}') ?? [])`);
  }
};
