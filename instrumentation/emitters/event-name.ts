import { classOf, platform } from '../capture/class-of.ts';
import { inheritedValue, ownValue } from '../capture/own-value.ts';
import { recorder } from '../recorder/recorder.ts';
import { isObject } from './members.ts';

function spell(key: unknown): string {
  if (!isObject(key)) return String(key);
  if (Array.isArray(key)) return key.map(spell).join('.');
  const name =
    typeof key === 'function' ? ownValue(key, 'name') : (classOf(key).name ?? ownValue(key, 'type'));
  if (typeof name === 'string' && name !== '') return name;
  return typeof key === 'function' ? '(anonymous)' : NO_NAME;
}

const NO_NAME = '(no name)';

/** Most buses turn a missing name into text, so what subscribes to it has the text for its key. */
const MISSING = new Set(['undefined', 'null', '']);

/** The `type` of an event object, if it has one that can be read without running the app's code. */
export function typeOfMessage(message: unknown): string | undefined {
  if (!isObject(message) || typeof message === 'function' || Array.isArray(message)) return undefined;
  try {
    const isDomEvent = classOf(message).builtin === 'Event';
    const type = isDomEvent ? platform('Event', 'type', message) : inheritedValue(message, 'type');
    return typeof type === 'string' ? type : undefined;
  } catch {
    return undefined;
  }
}

/** What the trace calls the event that a bus routes by `key`: a string, a symbol, a class or a message. */
export function eventName(key: unknown): string {
  try {
    const name = spell(key);
    return MISSING.has(name) ? NO_NAME : recorder.settings.redactName(name);
  } catch {
    return '(unreadable)';
  }
}
