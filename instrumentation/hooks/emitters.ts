import type { Adapter } from '../emitters/adapter.ts';
import { eventTarget } from '../emitters/adapters/event-target.ts';
import { ADAPTERS } from '../emitters/adapters/index.ts';
import { usualMethods } from '../emitters/adapters/usual-methods.ts';
import { noteAutomatic, undoAutomatic } from '../emitters/automatic.ts';
import { isTracedEmitter } from '../emitters/trace-emitter.ts';
import { Tracing } from '../emitters/tracing.ts';

/** The arguments of a call that rewritten code could not make yet, under the hook's name. */
interface Waiting {
  readonly emitter?: [object];
  readonly usualBus?: [object, boolean?];
}

const WAITING = '__pubscopeWaiting';
const LIBRARY_ADAPTERS = ADAPTERS.filter((adapter) => adapter !== usualMethods && adapter !== eventTarget);

function trace(adapters: readonly Adapter[], tracing: Tracing, { isNew }: { isNew: boolean }): void {
  try {
    const { target } = tracing;
    const adapter = adapters.find((each) => each.recognises(target));
    if (!adapter || !Object.isExtensible(target)) return;
    if (adapter.addsToItsBase) undoAutomatic(target);
    else if (isTracedEmitter(target)) return;
    adapter.trace(tracing);
    noteAutomatic(target, { isNew });
  } catch {
    // It only looked like an emitter.
  }
}

/** Traces what may be a known library's emitter, prototype or root. */
export function emitter<Target extends object>(target: Target): Target {
  trace(LIBRARY_ADAPTERS, new Tracing(target), { isNew: true });
  return target;
}

/** Traces a bus or a prototype by the names of its methods. */
export function usualBus<Target extends object>(target: Target, named?: boolean): Target {
  trace([usualMethods], new Tracing(target, { named }), { isNew: true });
  return target;
}

/** Traces the emitters that were defined before the set-up ran. */
export function traceWaiting(): void {
  const calls = (Reflect.get(globalThis, WAITING) ?? []) as Waiting[];
  Reflect.deleteProperty(globalThis, WAITING);
  for (const call of calls) {
    const [target, named] = call.emitter ?? call.usualBus!;
    trace(call.emitter ? LIBRARY_ADAPTERS : [usualMethods], new Tracing(target, { named }), { isNew: false });
  }
}

/** Every version's set-up looks for waiting calls right after it installs its hooks, and before its bundle's code runs. */
export function onLaterSetUp(callback: () => void): void {
  Reflect.defineProperty(globalThis, WAITING, {
    configurable: true,
    get: () => void callback(),
    set(value) {
      Reflect.defineProperty(globalThis, WAITING, { value, writable: true });
    },
  });
}
