/** Works out the methods of a bus of no known library, from their names. */
import { PUBLISH, SUBSCRIBE, SUBSCRIBE_ONCE, UNSUBSCRIBE } from '../../../trace/vocabulary.ts';
import { hasMethods, memberOf, type Method } from '../members.ts';
import type { Methods } from '../trace-options.ts';

const arityOf = (target: object, name: string): number => (memberOf(target, name) as Method).length;

/** Those of `names` that it has, also as `$on`. Not what every function has, such as `bind`. */
function present(target: object, names: readonly string[]): string[] {
  const spellings = names.flatMap((name) => [name, `$${name}`]);
  return spellings.filter(
    (name) => hasMethods(target, name) && memberOf(target, name) !== Reflect.get(Function.prototype, name),
  );
}

/** With each private twin that takes the same arguments, as `_on`, which a library uses for itself. */
function withTwins(target: object, names: readonly string[]): string[] {
  const hasTwin = (name: string): boolean =>
    hasMethods(target, `_${name}`) && arityOf(target, `_${name}`) === arityOf(target, name);
  return [...names, ...names.filter(hasTwin).map((name) => `_${name}`)];
}

export interface Guess {
  readonly methods: Methods;
  readonly named: boolean;
}

export function guessMethods(target: object): Guess | undefined {
  const usual = present(target, SUBSCRIBE.usual);
  const others = present(target, SUBSCRIBE.other).slice(0, 1);
  // A bus has one way to publish, so a gun that has `emit` keeps its `fire`.
  const publishers = present(target, [...PUBLISH.usual, ...PUBLISH.other]);
  const isPubSub = hasMethods(target, 'publish', 'subscribe') && !hasMethods(target, 'emit', 'on');
  const publish = isPubSub ? 'publish' : publishers[0];
  const hasUsual = usual.length > 0 && !isPubSub;
  const subscribe = hasUsual ? usual : others;
  if (publish === undefined || subscribe[0] === undefined) return undefined;

  const aliases = publishers.filter(
    (name) => name !== publish && memberOf(target, name) === memberOf(target, publish),
  );
  return {
    methods: {
      publish: withTwins(target, [publish, ...aliases]),
      subscribe: withTwins(target, subscribe),
      unsubscribe: withTwins(target, present(target, hasUsual ? UNSUBSCRIBE.usual : UNSUBSCRIBE.other)),
      once: withTwins(target, present(target, SUBSCRIBE_ONCE)),
    },
    // A store's `subscribe(listener)` takes no name.
    named: !isPubSub && (hasUsual || arityOf(target, subscribe[0]) !== 1),
  };
}
