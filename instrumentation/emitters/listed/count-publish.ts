/** A library's own publish on a listed emitter. It needs no wrapper, and no state for the emitter. */
import { isNative } from '../../capture/code-of.ts';
import { stackText } from '../../capture/describe-error.ts';
import { prototypeOf } from '../../capture/own-value.ts';
import { appCalled } from '../../ownership/app-calls.ts';
import { CountedPublish } from '../../ownership/counted-publish.ts';
import { type LibraryEvent, LibraryEvents } from '../../ownership/library-event.ts';
import { beginPublish } from '../../recorder/publish.ts';
import type { Publish, PublishOwner, Subscription } from '../../recorder/records.ts';
import { functionName } from '../../recorder/subscription.ts';
import { withoutProxy } from '../adapters/foreign-wrappers.ts';
import { appCall } from '../app-call.ts';
import { LibrarySite } from '../deep-site.ts';
import { hasHolder } from '../emitter-bus.ts';
import { eventName } from '../event-name.ts';
import { isRunning } from '../is-running.ts';
import { isObject, type Method } from '../members.ts';
import {
  asList,
  existingEmitterOf,
  type FindEmitter,
  isAppsItem,
  type ListedEmitter,
} from './listed-emitter.ts';
import type { ListedLibrary } from './listed-library.ts';

/** One traced publish method. */
export interface PublishMethod {
  readonly library: ListedLibrary;
  readonly findEmitter: FindEmitter;
  readonly original: Method;
  readonly method: Method;
  /** It is on a class's prototype, so its `this` is the emitter. */
  readonly isInherited: boolean;
}

/** The events of a class's instances that have no name of their own. */
const eventsByPrototype = new WeakMap<object, LibraryEvents>();

/** A name with a space may stand for several events. */
const isPlainName = (name: unknown): name is string | symbol =>
  typeof name === 'string' ? !name.includes(' ') : typeof name === 'symbol';

function eventsOf(receiver: object, emitter: ListedEmitter): LibraryEvents {
  const events = LibraryEvents.of(emitter.bus);
  if (!hasHolder(receiver)) eventsByPrototype.set(prototypeOf(receiver)!, events);
  return events;
}

function holdsAppsListener(stored: unknown): boolean {
  return Array.isArray(stored) ? stored.some(isAppsItem) : stored !== undefined && isAppsItem(stored);
}

/** A library changes some lists in place, as when a `once` leaves. Undefined for an empty one. */
function copyOf(stored: unknown): unknown {
  if (!Array.isArray(stored)) return stored || undefined;
  return stored.length > 0 ? stored.slice() : undefined;
}

/**
 * Decides what a call is. `done` says that it is counted already and only has to be passed on, a `CountedPublish` is to
 * be performed, and anything else is the owner to record it with.
 */
export function judgePublish(
  traced: PublishMethod,
  receiver: unknown,
  args: unknown[],
): 'done' | CountedPublish | PublishOwner | undefined {
  const { library, findEmitter, method, isInherited } = traced;
  const name = args[0];
  if (appCalled.publish || !isPlainName(name) || !isObject(receiver)) return undefined;
  const { current } = CountedPublish;
  if (current instanceof ListedCountedPublish && current.isRepeatedBy(method, receiver, name)) return 'done';
  let emitter = isInherited ? existingEmitterOf(receiver) : findEmitter(receiver, args);
  let events = emitter || hasHolder(receiver) ? undefined : eventsByPrototype.get(prototypeOf(receiver)!);
  if (!events) {
    const isNew = !emitter;
    emitter ??= findEmitter(receiver, args);
    // Another adapter, such as that of a subclass, knows of more lists.
    if (emitter?.library !== library) return undefined;
    events = isNew ? eventsOf(receiver, emitter) : LibraryEvents.of(emitter.bus);
  }

  const self = withoutProxy(emitter?.self ?? receiver) as never;
  const own = copyOf(library.get(self, name));
  const wildcards = library.wildcard === undefined ? undefined : copyOf(library.get(self, library.wildcard));
  if (holdsAppsListener(own) || holdsAppsListener(wildcards)) return 'app';
  const isHeard = own !== undefined || wildcards !== undefined;
  // With no listener, an emitter may throw this one itself.
  if (!isHeard && name === 'error') return undefined;

  const event = events.get(name, eventName);
  const treatment = event.treatment(method, CountedPublish.enclosure);
  if (treatment !== 'count') return treatment;
  // The lists may hold another publish's wrappers, and a listener must not be taken for a part of a call to `on`.
  if (emitter?.dispatch || (isHeard && appCall())) return 'library';
  if (isHeard) return new ListedCountedPublish(event, traced, receiver, args, own, wildcards);
  event.count({ isHeard });
  return 'done';
}

/** A listener that was due as the publish began. */
interface Due {
  readonly key: unknown;
  readonly item: unknown;
  readonly listener: object | undefined;
}

class ListedCountedPublish extends CountedPublish {
  protected readonly isHeard = true;
  readonly #traced: PublishMethod;
  readonly #receiver: object;
  readonly #args: unknown[];
  readonly #own: unknown;
  readonly #wildcards: unknown;

  constructor(
    event: LibraryEvent,
    traced: PublishMethod,
    receiver: object,
    args: unknown[],
    own: unknown,
    wildcards: unknown,
  ) {
    super(event);
    this.#traced = traced;
    this.#receiver = receiver;
    this.#args = args;
    this.#own = own;
    this.#wildcards = wildcards;
  }

  /** Whether this very publish has reached a second traced method, as when an instance and its prototype are traced. */
  isRepeatedBy(method: Method, receiver: object, name: unknown): boolean {
    return method !== this.#traced.method && receiver === this.#receiver && name === this.#args[0];
  }

  protected callBus(): unknown {
    return this.#traced.original.apply(this.#receiver, this.#args);
  }

  protected begin(): Publish | undefined {
    const { library, method } = this.#traced;
    const args = this.#args;
    const payload = library.payload ? library.payload(args) : args.slice(1);
    const site = library.publishesItself ? new LibrarySite(method) : method;
    return beginPublish(this.#emitter.bus, eventName(args[0]), payload, site, 'library');
  }

  /** A bound function is never on the stack itself, so it is known only as the one that is left. */
  protected findRunning(): Subscription | undefined {
    const due = this.#due();
    const running = due.find(({ listener }) => listener && isRunning(listener as Method));
    return running
      ? this.#subscriptionOf([running])
      : this.#subscriptionOf(due.filter(({ listener }) => listener && isNative(listener)));
  }

  /** The stack has unwound by now, so among several listeners only the error's own can tell. */
  protected findThrower(error: unknown): Subscription | undefined {
    const due = this.#due();
    if (due.length === 1) return this.#subscriptionOf(due);
    const words = new Set((isObject(error) ? (stackText(error) ?? '') : '').split(/[^\w$]+/));
    return this.#subscriptionOf(due.filter(({ listener }) => listener && words.has(functionName(listener)!)));
  }

  get #emitter(): ListedEmitter {
    return this.#traced.findEmitter(this.#receiver, this.#args)!;
  }

  #due(): Due[] {
    const dueIn = (key: unknown, stored: unknown): Due[] =>
      asList(stored).map((item) => ({ key, item, listener: this.#emitter.subscriberIn(item) }));
    return [...dueIn(this.#args[0], this.#own), ...dueIn(this.#traced.library.wildcard, this.#wildcards)];
  }

  /** Undefined unless there is just one. */
  #subscriptionOf([only, another]: readonly Due[]): Subscription | undefined {
    return only && !another ? this.#emitter.subscriptionOf(only.key, only.item) : undefined;
  }
}
