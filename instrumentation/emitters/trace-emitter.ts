import * as wire from '../../trace/wire/protocol.ts';
import { classOf } from '../capture/class-of.ts';
import { type Bus, classStack, newBus } from '../recorder/bus.ts';
import { addDelivery, type Listener, runDelivery } from '../recorder/delivery.ts';
import { beginPublish, endPublish, type Publish } from '../recorder/publish.ts';
import { isCaptured } from '../recorder/settings.ts';
import type { Stack } from '../recorder/stack.ts';
import { beginSubscription, type Subscription } from '../recorder/subscription.ts';
import { redactName } from '../redact/redact-text.ts';
import { compileRules } from '../redact/rules.ts';
import { checkTraceOptions, type Methods, toList, type TraceOptions } from './trace-options.ts';

type Method = (this: object, ...args: unknown[]) => unknown;

interface Entry {
  readonly event: string;
  readonly listener: Listener;
  readonly once: boolean;
  readonly subscription: Subscription | undefined;
}

interface State {
  readonly bus: Bus;
  readonly wrappers: WeakMap<Listener, Listener>;
  entries: Entry[];
  open?: { publish: Publish; due: Entry[] } | undefined;
  subscribing?: boolean;
}

const classStacks = new WeakMap<object, Stack>();

const SHAPES: readonly Methods[] = [
  { publish: 'emit', subscribe: 'on', unsubscribe: 'off', once: 'once' },
  { publish: 'publish', subscribe: 'subscribe', unsubscribe: 'unsubscribe' },
];

/**
 * A subclass of `Base` whose traffic shows in Pubscope.
 *
 * @example
 * class Cart extends traced(EventEmitter) {}
 */
export function traced<Class extends abstract new (...args: never[]) => object>(
  Base: Class,
  options: TraceOptions = {},
): Class {
  class Traced extends (Base as unknown as new (...args: unknown[]) => object) {
    constructor(...args: unknown[]) {
      if (!classStacks.has(new.target)) classStacks.set(new.target, classStack(new.target, Traced));
      super(...args);
    }
  }
  traceEmitter(Traced.prototype, options);
  return Object.defineProperty(Traced, 'name', { value: Base.name }) as unknown as Class;
}

/** Traces an existing emitter in place, and returns it. */
export function traceEmitter<Emitter extends object>(emitter: Emitter, options: TraceOptions = {}): Emitter {
  checkTraceOptions(options);
  const target = emitter as Record<string, Method | undefined>;
  const methods =
    options.methods ??
    SHAPES.find(({ publish, subscribe }) => target[publish as string] && target[subscribe as string]);
  if (!methods)
    throw new TypeError('pubscope: this emitter is not recognised. Pass { methods: { publish, subscribe } }');
  const named = options.named ?? !/^(publish|next)$/.test(toList(methods.publish)[0]!);
  const rules = options.redact && compileRules(options.redact, 'options.redact');
  const states = new WeakMap<object, State>();

  const stateOf = (self: object): State => {
    if (!states.has(self)) {
      const bus = newBus(self, {
        name: options.name ?? (classOf(self).name || 'emitter'),
        stack: options.name ? undefined : classStacks.get(self.constructor),
        rules,
      });
      states.set(self, { bus, wrappers: new WeakMap(), entries: [] });
    }
    return states.get(self)!;
  };
  const eventOf = (state: State, args: unknown[]): string =>
    named ? redactName(String(args[0])) : state.bus.name;
  const patch = (names: Methods['once'], make: (original: Method) => Method): void => {
    for (const name of toList(names)) {
      const original = target[name];
      if (original)
        Object.defineProperty(target, name, { value: make(original), writable: true, configurable: true });
    }
  };

  patch(
    methods.publish,
    (original) =>
      function emit(...args) {
        const state = stateOf(this);
        const event = eventOf(state, args);
        const publish = isCaptured(event)
          ? beginPublish(state.bus, event, args.slice(+named), emit)
          : undefined;
        const outer = state.open;
        state.open = publish && { publish, due: [...state.entries] };
        try {
          return original.apply(this, args);
        } finally {
          state.open = outer;
          if (publish) endPublish(publish);
        }
      },
  );

  for (const once of [false, true]) {
    patch(
      once ? methods.once : methods.subscribe,
      (original) =>
        function on(...args) {
          const state = stateOf(this);
          const listener = args[+named] as Listener;
          if (state.subscribing || typeof listener !== 'function') return original.apply(this, args);
          args[+named] = wrap(state, listener);
          state.subscribing = true;
          try {
            const result = original.apply(this, args);
            const event = eventOf(state, args);
            const subscription = beginSubscription(state.bus, event, listener, on, {
              flags: event === '*' ? wire.FLAG_WILDCARD : 0,
            });
            state.entries.push({ event, listener, once, subscription });
            return result;
          } finally {
            state.subscribing = false;
          }
        },
    );
  }

  patch(
    methods.unsubscribe,
    (original) =>
      function (...args) {
        const state = stateOf(this);
        const listener = args[+named] as Listener | undefined;
        const event = eventOf(state, args);
        if (listener && state.wrappers.has(listener)) args[+named] = state.wrappers.get(listener);
        const result = original.apply(this, args);
        end(state, (entry) => entry.event === event && (!listener || entry.listener === listener));
        return result;
      },
  );
  return emitter;
}

function end(state: State, ends: (entry: Entry) => boolean): void {
  for (const entry of state.entries.filter(ends)) entry.subscription?.end();
  state.entries = state.entries.filter((entry) => !ends(entry));
}

/** One wrapper for each listener, so that the emitter's own rules of identity still apply. */
function wrap(state: State, listener: Listener): Listener {
  const wrapper: Listener =
    state.wrappers.get(listener) ??
    new Proxy(listener, {
      apply(_, self: unknown, args: unknown[]) {
        const { open } = state;
        const own = open?.due.filter((each) => each.listener === listener) ?? [];
        const entry = own.find(({ event }) => event === open?.publish.row[2]) ?? own[0];
        open?.due.splice(open.due.indexOf(entry!) >>> 0, 1);
        if (entry?.once) end(state, (each) => each === entry);
        const delivery = open && addDelivery(open.publish, entry?.subscription, wire.QUEUED);
        return runDelivery(delivery, listener, self === wrapper ? listener : self, args);
      },
    });
  state.wrappers.set(listener, wrapper);
  return wrapper;
}
