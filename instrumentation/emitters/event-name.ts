import { classOf } from '../capture/class-of.ts';
import { ownValue } from '../capture/own-value.ts';
import { recorder } from '../recorder/recorder.ts';
import { isObject } from './members.ts';

function spell(key: unknown): string {
  if (!isObject(key)) return String(key);
  if (Array.isArray(key)) return key.map(spell).join('.');
  const name =
    typeof key === 'function' ? ownValue(key, 'name') : (classOf(key).name ?? ownValue(key, 'type'));
  return typeof name === 'string' && name !== '' ? name : '(anonymous)';
}

/** What the trace calls the event that a bus routes by `key`: a string, a symbol, a class or a message. */
export function eventName(key: unknown): string {
  try {
    return recorder.settings.redactName(spell(key));
  } catch {
    return '(unreadable)';
  }
}
