/** The anonymous functions of one scope, grouped so that naming one need not look at all the others. */
import type { SyntaxNode } from '@lezer/common';
import { partitionPoint } from '../../store/by-time.ts';
import { type Role, roleOf } from './callback-role.ts';
import { nameOf } from './declared-name.ts';
import { type Forwarding, forwardingOf } from './forwarding.ts';
import { perNode } from './per-node.ts';
import { descendants, isFunction, isInlineFunction } from './syntax.ts';

export interface Callback {
  readonly node: SyntaxNode;
  readonly role: Role;
}

/** Counts of the other callbacks that one could be taken for: every listener, and its like on the same target. */
interface Rivals {
  /** Those that do not go by the name of a method that they call. */
  readonly unnamed: number;
  /** Those with the same action. */
  readonly alike: number;
  /** Those with the same action and target. */
  readonly twins: number;
  readonly earlierTwins: number;
}

type Key = readonly (string | undefined)[];

const LISTENERS: Key = ['listeners'];
const groupOf = ({ listens, target }: Role): Key => (listens ? LISTENERS : ['others', target]);

class ScopeCallbacks {
  /** Where the callbacks with each key begin, in ascending order. */
  readonly #offsets = new Map<string, number[]>();

  constructor(callbacks: readonly Callback[], text: string) {
    const forwardings = callbacks.map(({ node }) => forwardingOf(node, text));
    for (const [at, { node }] of callbacks.entries()) {
      if (forwardings[at]) this.#add(['calls', forwardings[at].name], node);
    }
    for (const [at, { node, role }] of callbacks.entries()) {
      const group = groupOf(role);
      const forwarding = forwardings[at];
      if (!forwarding || this.isShared(forwarding, node)) this.#add([...group, 'unnamed'], node);
      this.#add([...group, 'alike', role.action], node);
      this.#add([...group, 'twins', role.action, role.target], node);
    }
  }

  /** Whether another callback calls the same method, so that only their arguments make the difference. */
  isShared({ name, addsArguments }: Forwarding, node: SyntaxNode): boolean {
    return addsArguments && this.#count([['calls', name]], node).others > 0;
  }

  rivalsOf({ node, role }: Callback): Rivals {
    const groups = role.listens ? [LISTENERS] : [LISTENERS, groupOf(role)];
    const count = (...likeness: Key) =>
      this.#count(
        groups.map((group) => [...group, ...likeness]),
        node,
      );
    const twins = count('twins', role.action, role.target);
    return {
      unnamed: count('unnamed').others,
      alike: count('alike', role.action).others,
      twins: twins.others,
      earlierTwins: twins.earlier,
    };
  }

  #add(key: Key, { from }: SyntaxNode): void {
    const offsets = this.#offsets.get(JSON.stringify(key));
    if (offsets) offsets.push(from);
    else this.#offsets.set(JSON.stringify(key), [from]);
  }

  #count(keys: readonly Key[], { from }: SyntaxNode): { others: number; earlier: number } {
    let others = 0;
    let earlier = 0;
    for (const key of keys) {
      const offsets = this.#offsets.get(JSON.stringify(key)) ?? [];
      const at = partitionPoint(offsets, (offset) => offset < from);
      others += offsets.length - (offsets[at] === from ? 1 : 0);
      earlier += at;
    }
    return { others, earlier };
  }
}

/** Those inside a named function belong to that one. */
export const callbacksIn = perNode((scope, text: string) => {
  const isNamed = (node: SyntaxNode): boolean => isFunction(node) && nameOf(node, text) !== undefined;
  const callbacks = [];
  for (const node of descendants(scope, (each) => !isNamed(each))) {
    const role = isInlineFunction(node) && !isNamed(node) ? roleOf(node, text) : undefined;
    if (role) callbacks.push({ node, role });
  }
  return new ScopeCallbacks(callbacks, text);
});
