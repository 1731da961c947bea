import { platform } from '../../../capture/class-of.ts';
import { newBus } from '../../../recorder/bus.ts';
import type { Bus, Subscription } from '../../../recorder/records.ts';
import { beginSubscription, endSubscription } from '../../../recorder/subscription.ts';
import type { Removal } from '../../../recorder/unsubscribing.ts';
import type { MethodCall } from '../../app-call.ts';
import type { Label } from '../../emitter-bus.ts';
import { eventName } from '../../event-name.ts';
import { isFunction, isObject, type Method } from '../../members.ts';
import type { HandlerRecord } from './internals.ts';

/** As `button#send`. */
function describe(element: object): string {
  const { nodeType, window } = element as { nodeType?: number; window?: unknown };
  if (window === element) return 'window';
  if (nodeType === 9) return 'document';
  if (nodeType !== 1) return 'object';
  // A form's fields hide its own properties.
  const text = (key: string): string => {
    const value: unknown = Reflect.get(element, key);
    return typeof value === 'string' ? value : (platform<string>('Element', key, element) ?? '');
  };
  return text('id') === '' ? text('localName') : `${text('localName')}#${text('id')}`;
}

/** `one` and some plugins file a wrapper, which has the `guid` of the app's function. */
function appHandler({ handler, guid }: HandlerRecord, call: MethodCall | undefined): Method {
  const given = call?.args ?? [];
  const [first] = given;
  const candidates: unknown[] = isObject(first) ? [...given, ...Object.values(first)] : [...given];
  return candidates.filter(isFunction).find((each) => Reflect.get(each, 'guid') === guid) ?? handler;
}

/** The subscriptions of one element, or of any other object that jQuery wraps. */
export class ElementHandlers {
  readonly bus: Bus;
  readonly #read: () => HandlerRecord[];
  readonly #subscriptions = new Map<HandlerRecord, Subscription | undefined>();
  /** One function under two selectors or namespaces is no duplicate, so each pair stands as a context. */
  readonly #scopes = new Map<string, object>();

  constructor(element: object, { name = '$', rules }: Label, read: () => HandlerRecord[]) {
    this.bus = newBus(element, { name: `${name}(${describe(element)})`, rules });
    this.#read = read;
    this.sync();
  }

  /** Catches up with jQuery's records. Without `call`, new ones count as adopted. */
  sync(call?: MethodCall): void {
    const records = new Set(this.#read());
    for (const [record, subscription] of this.#subscriptions) {
      if (records.has(record)) continue;
      this.#subscriptions.delete(record);
      endSubscription(subscription);
    }
    if (records.size === 0) this.#scopes.clear();
    for (const record of records) {
      if (!this.#subscriptions.has(record)) this.#subscriptions.set(record, this.#begin(record, call));
    }
  }

  /** Undefined for a handler of jQuery's own. */
  subscriptionOf(record: HandlerRecord): Subscription | undefined {
    if (!this.#subscriptions.has(record)) this.sync();
    return this.#subscriptions.get(record);
  }

  /** What an `off` asks for. Undefined if a namespace or a selector picks the handlers, as a handle would. */
  removalOf(types: unknown, handler: unknown, selector: unknown): Removal | undefined {
    const { bus } = this;
    const names = typeof types === 'string' ? (types.match(/\S+/g) ?? []) : [];
    const [type = '', ...namespaces] = (names[0] ?? '').split('.');
    const event = type === '' ? undefined : eventName(type);
    if (isFunction(handler)) {
      const context = this.#scopeOf(
        namespaces.sort().join('.'),
        typeof selector === 'string' ? selector : undefined,
      );
      return { bus, event, listener: handler, context };
    }
    const isNarrowed = Boolean(selector) || names.some((name) => name.includes('.'));
    return isNarrowed ? undefined : { bus, event, listener: undefined };
  }

  #scopeOf(namespace: string | false, selector: string | undefined): object | undefined {
    if (!namespace && !selector) return undefined;
    const scope = `${namespace} ${selector ?? ''}`;
    const context = this.#scopes.get(scope) ?? {};
    this.#scopes.set(scope, context);
    return context;
  }

  #begin(record: HandlerRecord, call: MethodCall | undefined): Subscription | undefined {
    const context = this.#scopeOf(record.namespace, record.selector);
    return beginSubscription(this.bus, eventName(record.origType), appHandler(record, call), call?.method, {
      adopted: call === undefined,
      context,
      isOwnerless: true,
    });
  }
}
