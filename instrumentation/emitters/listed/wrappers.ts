/** The recording wrappers that stand in a library's lists during a publish. */
import { isFunction, type Method } from '../members.ts';
import { privateSlot } from '../private-slot.ts';
import type { ListedEmitter } from './listed-emitter.ts';
import type { ListedEntry } from './listed-entry.ts';

type Fields = Record<string, unknown>;

const listeners = privateSlot<Method>();

/** Undefined for what is not a wrapper. */
export const listenerBehind = (wrapper: unknown): Method | undefined =>
  isFunction(wrapper) ? listeners.get(wrapper) : undefined;

export const markAsWrapper = (wrapper: Method, listener: Method): void => listeners.set(wrapper, listener);

export function wrapperOf(emitter: ListedEmitter, entry: ListedEntry): Method {
  if (!entry.wrapper) {
    const listener = entry.listener!;
    entry.wrapper = function (...args) {
      return emitter.dispatch ? emitter.dispatch.deliver(entry, this, args) : listener.apply(this, args);
    };
    markAsWrapper(entry.wrapper, listener);
  }
  return entry.wrapper;
}

/** Puts the wrapper in a record that holds the listener. Does nothing for a bare function. */
export function wrapRecord(emitter: ListedEmitter, entry: ListedEntry): void {
  const { holder, field, listener } = entry;
  if (field === undefined) return;
  const record = holder as Fields;
  if (record[field] === listener) record[field] = wrapperOf(emitter, entry);
}

export function unwrapRecord({ holder, field, listener, wrapper }: ListedEntry): void {
  if (field === undefined) return;
  const record = holder as Fields;
  if (record[field] === wrapper) record[field] = listener;
}
