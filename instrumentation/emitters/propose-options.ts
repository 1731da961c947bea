/** What to tell a user whose object is not recognised. A proposal is never acted on, so it may guess boldly. */
import { HINTS } from '../../trace/vocabulary.ts';
import { ownValue } from '../capture/own-value.ts';
import type { Adapter } from './adapter.ts';
import { attempt } from './attempt.ts';
import { isObject, memberOf, type Method, methodNames } from './members.ts';

interface Role {
  readonly name: RegExp;
  readonly source: RegExp;
}

/** In the order in which they are handed out, since `unlisten` has `listen` in it. */
const ROLES = {
  unsubscribe: {
    name: HINTS.unsubscribe,
    source: /\.(splice|filter|delete)\(/,
  },
  subscribe: {
    name: HINTS.subscribe,
    source: /\.(push|add|concat)\(/,
  },
  publish: {
    name: HINTS.publish,
    source: /\.(forEach|apply|call)\(|\bfor ?\(/,
  },
} satisfies Record<string, Role>;

function bestFor(target: object, names: readonly string[], role: Role): string | undefined {
  const score = (name: string): number => {
    const source = Function.prototype.toString.call(memberOf(target, name) as Method);
    return (role.name.test(name) ? 2 : 0) + (role.source.test(source) ? 1 : 0);
  };
  const [best] = names.toSorted((a, b) => score(b) - score(a));
  return best !== undefined && score(best) > 0 ? best : undefined;
}

function proposeMethods(target: object, names: readonly string[]): string | undefined {
  const unsubscribe = bestFor(target, names, ROLES.unsubscribe);
  const others = names.filter((name) => name !== unsubscribe);
  const subscribe = bestFor(target, others, ROLES.subscribe);
  const publish = bestFor(
    target,
    others.filter((name) => name !== subscribe),
    ROLES.publish,
  );
  if (subscribe === undefined || publish === undefined) return undefined;
  const ending = unsubscribe === undefined ? '' : `, unsubscribe: '${unsubscribe}'`;
  const takesNoName = (memberOf(target, subscribe) as Method).length === 1;
  return `{ methods: { publish: '${publish}', subscribe: '${subscribe}'${ending} }${takesNoName ? ', named: false' : ''} }`;
}

/** The own property that holds an emitter. */
function holderOfEmitter(target: object, adapters: readonly Adapter[]): string | undefined {
  const isEmitter = (value: unknown): boolean =>
    isObject(value) && adapters.some((each) => each.recognises(value));
  return Object.keys(target).find((key) => attempt(() => isEmitter(ownValue(target, key))));
}

/** Sentences that follow "this emitter is not recognised." */
export function proposeOptions(target: object, adapters: readonly Adapter[]): string {
  const names = methodNames(target);
  const holder = holderOfEmitter(target, adapters);
  const proposal = proposeMethods(target, names);
  const sentences = [];
  if (holder !== undefined)
    sentences.push(`Its ${holder} property holds one: try traceEmitter(object.${holder}).`);
  if (proposal !== undefined) sentences.push(`Going by its methods, pass ${proposal}.`);
  else if (holder === undefined) {
    sentences.push(
      "Pass its methods, as in { methods: { publish: 'send', subscribe: 'listen', unsubscribe: 'stop' } }.",
    );
  }
  if (typeof target === 'function' && target.prototype)
    sentences.push('If this is a class, use traced(Class).');
  else if (names.length > 0) sentences.push(`It has: ${names.slice(0, 20).join(', ')}.`);
  else
    sentences.push(
      'It has no methods; if a class makes them in its constructor or in getters, pass an instance to traceEmitter.',
    );
  return sentences.join(' ');
}
