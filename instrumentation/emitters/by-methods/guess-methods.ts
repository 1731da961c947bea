/** Works out the methods of a bus of no known library, from their names. */
import { hasMethods, memberOf, type Method } from '../members.ts';
import type { Methods } from '../trace-options.ts';

/** Likeliest first. A bus has one way to publish, so a gun that has `emit` keeps its `fire`. */
const PUBLISH = 'emit publish fire trigger dispatch emitEvent fireEvent triggerEvent dispatchEvent broadcast';
const SUBSCRIBE = 'on addListener addEventListener prependListener';
/** These also name other things, so they count only where none of those above is there. */
const OTHER_SUBSCRIBE = 'subscribe bind listen addHandler';
const ONCE = 'once one prependOnceListener addOnce subscribeOnce';
const UNSUBSCRIBE = 'off removeListener removeEventListener removeAllListeners offAll';
const OTHER_UNSUBSCRIBE = 'unsubscribe unsubscribeAll unbind unlisten removeHandler';

const arityOf = (target: object, name: string): number => (memberOf(target, name) as Method).length;

/** Those of `names` that it has, also as `$on`. Not what every function has, such as `bind`. */
function present(target: object, names: string): string[] {
  const spellings = names.split(' ').flatMap((name) => [name, `$${name}`]);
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
  const usual = present(target, SUBSCRIBE);
  const others = present(target, OTHER_SUBSCRIBE).slice(0, 1);
  const publishers = present(target, PUBLISH);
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
      unsubscribe: withTwins(target, present(target, hasUsual ? UNSUBSCRIBE : OTHER_UNSUBSCRIBE)),
      once: withTwins(target, present(target, ONCE)),
    },
    // A store's `subscribe(listener)` takes no name.
    named: !isPubSub && (hasUsual || arityOf(target, subscribe[0]) !== 1),
  };
}
