import { addDelivery } from '../../../recorder/delivery.ts';
import { beginPublish, endPublish, pausePublish } from '../../../recorder/publish.ts';
import { recorder } from '../../../recorder/recorder.ts';
import type { Publish, Subscription } from '../../../recorder/records.ts';
import { duringUnsubscribe } from '../../../recorder/unsubscribing.ts';
import { type MethodCall, runSubscriber } from '../../app-call.ts';
import { attempt } from '../../attempt.ts';
import { LibrarySite } from '../../deep-site.ts';
import { labelOf } from '../../emitter-bus.ts';
import { eventName, typeOfMessage } from '../../event-name.ts';
import { isObject, type Method } from '../../members.ts';
import { privateSlot } from '../../private-slot.ts';
import { ElementHandlers } from './element-handlers.ts';
import type { HandlerRecord, JQuery, JQueryEvent, Match } from './internals.ts';
import { NativeDispatch } from './native-dispatch.ts';

/** A call of `trigger` under way. */
interface Trigger {
  readonly publish: Publish | undefined;
  /** The browser's default action and `on…` handlers may run as a part of it. */
  readonly blind: boolean;
  /** Known once it reaches an element with handlers. */
  event: JQueryEvent | undefined;
}

function syncingAfter<T>(elements: readonly ElementHandlers[], run: () => T): T {
  try {
    return run();
  } finally {
    for (const handlers of elements) attempt(() => handlers.sync());
  }
}

/** What is recorded of one copy of jQuery. Its records keep the app's own functions throughout. */
export class TracedJQuery {
  readonly #jQuery: JQuery;
  /** What `traceEmitter` was given, which carries the options. */
  readonly #labelled: object;
  /** A handler that jQuery adds to make sure that its own set-up has run. */
  readonly #returnTrue: Method;
  readonly #elements = privateSlot<ElementHandlers>();
  #call: MethodCall | undefined;
  #trigger: Trigger | undefined;

  constructor(jQuery: JQuery, labelled: object) {
    this.#jQuery = jQuery;
    this.#labelled = labelled;
    const probe = new jQuery.Event('probe');
    probe.preventDefault();
    this.#returnTrue = probe.isDefaultPrevented;
  }

  /** The outermost call is the site, as `click` calls `on`. */
  during<T>(call: MethodCall, run: () => T): T {
    const outer = this.#call;
    this.#call = outer ?? call;
    try {
      return run();
    } finally {
      this.#call = outer;
    }
  }

  adding<T>(call: MethodCall, run: () => T): T {
    const handlers = attempt(() => this.#handlersOf(call.args[0] as object));
    try {
      return run();
    } finally {
      attempt(() => handlers?.sync(this.#call ?? call));
    }
  }

  /** A call of `jQuery.event.remove`. */
  removing<T>(call: MethodCall, run: () => T): T {
    const [element, types, handler, selector] = call.args;
    const handlers = isObject(element) ? this.#elements.get(element) : undefined;
    if (!handlers) return run();
    // `one` removes its handler by passing the event to `off`, and that is no call of the app's.
    const [given] = this.#call?.args ?? [];
    if (isObject(given) && 'handleObj' in given) return syncingAfter([handlers], run);
    const removal = attempt(() => handlers.removalOf(types, handler, selector));
    return duringUnsubscribe((this.#call ?? call).method, removal, () => syncingAfter([handlers], run));
  }

  /** A call of `cleanData`, which drops all the handlers of some elements. */
  cleaning<T>({ method, args: [elements] }: MethodCall, run: () => T): T {
    const known = attempt(() =>
      Array.from(elements as ArrayLike<unknown>).flatMap(
        (element) => (isObject(element) ? this.#elements.get(element) : undefined) ?? [],
      ),
    );
    if (!known?.[0]) return run();
    const removal = { bus: known[0].bus, event: undefined, listener: undefined };
    return duringUnsubscribe(new LibrarySite(method), removal, () => syncingAfter(known, run));
  }

  triggering<T>(call: MethodCall, run: () => T): T {
    const outer = this.#trigger;
    const outerCall = this.#call;
    // For a checkbox's `click` and for `focus`, jQuery triggers the same event again from within the browser's.
    if (outer?.event !== undefined && outer.event === call.args[0] && !outerCall) return run();
    const trigger = attempt(() => this.#begin(call));
    this.#trigger = trigger;
    this.#call = undefined;
    try {
      return run();
    } finally {
      this.#trigger = outer;
      this.#call = outerCall;
      if (trigger?.publish) endPublish(trigger.publish, trigger.blind);
    }
  }

  /** Puts stand-ins in the queue that jQuery has made for this one dispatch on `element`. */
  intercept(element: object, event: JQueryEvent, queue: Match[]): void {
    attempt(() => {
      const trigger = event.isTrigger ? this.#trigger : undefined;
      if (trigger) trigger.event = event;
      const origin = trigger ?? NativeDispatch.reaching(element, event.originalEvent ?? event);
      const handlers = this.#handlersOf(element);
      for (const match of queue) {
        match.handlers = match.handlers.map((record) => {
          const subscription = handlers.subscriptionOf(record);
          return subscription ? standIn(record, event, subscription, origin) : record;
        });
      }
    });
  }

  #begin({ method, args: [event, data, element] }: MethodCall): Trigger {
    const [type = ''] = (typeOfMessage(event) ?? (typeof event === 'string' ? event : '')).split('.');
    const name = eventName(type);
    // With no element it is a global event, such as `ajaxStart`.
    const target = isObject(element) ? element : this.#jQuery;
    // Version 3 triggers a `focusin` in the place of the browser's own.
    const isSimulated = isObject(event) && 'isSimulated' in event;
    const blind = isSimulated || type in target || `on${type}` in target;
    if (!recorder.settings.isCaptured(name)) return { publish: undefined, blind, event: undefined };
    const extra = data === undefined || data === null ? [] : [data].flat();
    const payload = isObject(event) ? [event, ...extra] : extra;
    const publish = beginPublish(this.#handlersOf(target).bus, name, payload, this.#call?.method ?? method);
    return { publish, blind, event: undefined };
  }

  #handlersOf(element: object): ElementHandlers {
    let handlers = this.#elements.get(element);
    if (!handlers) {
      handlers = new ElementHandlers(element, labelOf(this.#labelled), () =>
        Object.values(this.#jQuery._data(element, 'events') ?? {})
          .flat()
          .filter(({ namespace, handler }) => namespace !== false && handler !== this.#returnTrue),
      );
      this.#elements.set(element, handlers);
    }
    return handlers;
  }
}

/** The record, but for its `handler`. A special event such as `mouseenter` decides whether to call that. */
function standIn(
  record: HandlerRecord,
  event: JQueryEvent,
  subscription: Subscription,
  origin: Trigger | NativeDispatch,
): HandlerRecord {
  function handler(this: unknown, ...args: unknown[]): unknown {
    if (event.handleObj === view) event.handleObj = record;
    const isNative = origin instanceof NativeDispatch;
    const publish = isNative ? attempt(() => origin.enter(subscription)) : origin.publish;
    try {
      return runSubscriber(
        publish && addDelivery(publish, subscription, 'queued'),
        record.handler,
        this,
        args,
      );
    } finally {
      if (publish && isNative) pausePublish(publish);
    }
  }
  handler.guid = record.guid;
  const view = new Proxy(record, {
    get: (_, key): unknown => (key === 'handler' ? handler : Reflect.get(record, key)),
  });
  return view;
}
