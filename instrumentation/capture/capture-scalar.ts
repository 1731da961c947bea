/** Copies the values that have no members. */
import type { Captured } from '../../trace/captured.ts';
import { mayHoldSecret, redactText } from '../redact/redact-text.ts';
import { isCardNumber } from '../redact/secret-values.ts';
import { type Capture, TAG_SIZE } from './capture.ts';

type TextTag =
  | 'Number'
  | 'BigInt'
  | 'Symbol'
  | 'Function'
  | 'Date'
  | 'RegExp'
  | 'URL'
  | 'URLSearchParams'
  | 'Node';

/** Printing a longer BigInt takes more than linear time. */
const MAX_BITS = 3000;

/** `value` is anything but an object or a function. */
export function captureScalar(capture: Capture, value: unknown): Captured {
  switch (typeof value) {
    case 'string':
      return captureString(capture, value);
    case 'number':
      return captureNumber(capture, value);
    case 'boolean':
      capture.spend(6);
      return value;
    case 'undefined':
      capture.spend(22);
      return { $type: 'undefined' };
    case 'bigint':
      if (BigInt.asIntN(MAX_BITS, value) !== value) return capture.cut('budget', 'BigInt');
      return tagged(capture, 'BigInt', String(value));
    case 'symbol':
      return tagged(capture, 'Symbol', value.description ?? '');
    default:
      capture.spend(5);
      return null;
  }
}

/** A value that is shown as a text. */
export function tagged(capture: Capture, $type: TextTag, text: string): Captured {
  capture.spend(TAG_SIZE);
  return { $type, value: label(capture, text) } as Captured;
}

/** Text inside a tag. */
export function label(capture: Capture, text: string): string {
  const captured = captureString(capture, text);
  return typeof captured === 'string' ? captured : `${captured.value}…`;
}

export function hidden(capture: Capture, rule: string): Captured {
  capture.spend(TAG_SIZE + rule.length);
  return { $type: 'Redacted', rule };
}

function captureNumber(capture: Capture, value: number): Captured {
  if (value > 1e13 && !capture.isUnderId && isCardNumber(String(value)))
    return hidden(capture, 'card-number');
  if (Object.is(value, -0)) return tagged(capture, 'Number', '-0');
  if (!Number.isFinite(value)) return tagged(capture, 'Number', String(value));
  const isSmallInteger = (value | 0) === value;
  capture.spend(isSmallInteger ? 12 : 25);
  return value;
}

function captureString(
  capture: Capture,
  text: string,
): string | { $type: 'String'; value: string; length: number } {
  const { length } = text;
  const most = Math.max(capture.spare, 20);
  const longest = Math.min(capture.limits.stringLength, most);
  if (length <= longest && !capture.hasRules && !mayHoldSecret(text)) {
    capture.spend(length + 3);
    return text;
  }
  // Escapes and the marks of redaction make the JSON longer than the text.
  for (let room = longest; ; room = Math.floor(room / 2)) {
    const redacted = redactText(text, room, capture.rules);
    const isId = capture.isUnderId && redacted === '[redacted:card-number]' && /^\d+$/.test(text);
    const value = isId ? text : redacted;
    const size = JSON.stringify(value).length + 1;
    if (size > most + TAG_SIZE) continue;
    capture.spend(size);
    if (length <= room) return value;
    capture.spend(TAG_SIZE);
    return { $type: 'String', value, length };
  }
}
