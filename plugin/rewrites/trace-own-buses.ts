import type { Node } from 'oxc-parser';
import { PUBLISH, SURE_PUBLISH, SURE_SUBSCRIBE, UNSUBSCRIBE } from '../../trace/vocabulary.ts';
import { definitionsOf, hookOwner } from '../emitters/definitions.ts';
import { holderOf } from '../emitters/holder-of.ts';
import { heldCall, hookCall } from '../emitters/hook-call.ts';
import { isLibrary } from '../emitters/is-library.ts';
import { LIBRARIES } from '../emitters/libraries/index.ts';
import { allNodesAt } from '../emitters/nodes-at.ts';
import type { Rewrite } from '../rewrite.ts';
import { copiesOf } from './trace-libraries.ts';

/** The methods that the runtime follows. Any other might be given a listener, and find a stand-in in its place. */
const FOLLOWED = new Set([
  ...PUBLISH.usual,
  ...SURE_SUBSCRIBE,
  ...UNSUBSCRIBE.usual,
  'unsubscribe',
  'unlisten',
  'constructor',
  'once',
]);
/** A class that hands its events to another emitter would record each of them twice. */
const HANDS_ON = new RegExp(String.raw`\.(${[...SURE_PUBLISH, ...SURE_SUBSCRIBE].join('|')})\s*\(`);
const NAMES_A_LISTENER = /^(\w*(listener|callback|handler|observer|subscriber)|cb|fn|func|f)\b/i;
const NAMES_AN_EVENT = /^(\w*(event|name|type|topic|channel|key)|evt?)\b/i;

interface Method {
  readonly name: string;
  /** The text of each. */
  readonly parameters: readonly string[];
  readonly body: string;
}

function methodsOf(owner: Node, code: string): Method[] {
  const textOf = ({ start, end }: Node): string => code.slice(start, end);
  let members: readonly Node[] = [];
  if (owner.type === 'ClassBody') members = owner.body;
  if (owner.type === 'ObjectExpression') members = owner.properties;
  return members.flatMap((member) => {
    if (
      member.type !== 'MethodDefinition' &&
      member.type !== 'PropertyDefinition' &&
      member.type !== 'Property'
    )
      return [];
    const { key, value } = member;
    if (value?.type !== 'FunctionExpression' && value?.type !== 'ArrowFunctionExpression') return [];
    return {
      name: textOf(key),
      parameters: value.params.map(textOf),
      body: value.body ? textOf(value.body) : '',
    };
  });
}

/** Whether nothing else in it can take a listener, and it delivers by itself. */
function isPlainBus(methods: readonly Method[]): boolean {
  const takesNoListener = ({ parameters }: Method): boolean =>
    parameters.every((text) => NAMES_AN_EVENT.test(text) && !NAMES_A_LISTENER.test(text));
  const handsOn = ({ body }: Method): boolean => HANDS_ON.test(body.replaceAll(/\bthis\.(?=\w+\s*\()/g, ''));
  return methods.every(
    (method) => (FOLLOWED.has(method.name) || takesNoListener(method)) && !handsOn(method),
  );
}

/** A store's `subscribe(listener)` takes no name. Undefined for a method that shows no listener at all. */
function takesName({ parameters }: Method): boolean | undefined {
  const listenerAt = parameters.findIndex((text) => NAMES_A_LISTENER.test(text));
  return listenerAt < 0 ? undefined : listenerAt > 0;
}

/** Traces a class or an object of the app's that is a bus and no more, with the usual names for its methods. */
export const traceOwnBuses: Rewrite = (file) => {
  if (isLibrary(file)) return;
  const { code } = file;
  const seen = new Set<Node>();
  for (const offset of definitionsOf(code, PUBLISH.usual)) {
    const [, , owner, parent, ...outer] = allNodesAt(file, offset);
    if (!owner || seen.has(owner) || (parent && 'superClass' in parent && parent.superClass)) continue;
    seen.add(owner);
    const methods = methodsOf(owner, code);
    const subscribe = methods.find(({ name }) => SURE_SUBSCRIBE.includes(name));
    const named = subscribe && takesName(subscribe);
    if (named === undefined || !isPlainBus(methods)) continue;
    const text = code.slice(owner.start, owner.end);
    const isVendored = LIBRARIES.some((library) => copiesOf(library, text).length > 0);
    if (isVendored) continue;
    hookOwner(file, offset, hookCall('usualBus', named));
    const holder = parent && owner.type === 'ObjectExpression' && holderOf(file, owner, [parent, ...outer]);
    if (holder) file.wrap(owner, ...heldCall(holder));
  }
};
