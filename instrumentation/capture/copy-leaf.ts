/** Copies the values that have no members. `room` is the size that a text is cut to, at the most. */
import type { Captured } from '../../trace/captured.ts';
import { mayHoldSecret, redactText } from '../redact/redact-text.ts';
import { isCardNumber } from '../redact/secret-values.ts';
import { type Capture, TAG_SIZE } from './capture.ts';
import type { Contents, FactsContents, Leaf, TextContents } from './contents.ts';

/** Printing a longer BigInt takes more than linear time. */
const MAX_BITS = 3000;
/** The least that is shown of a text. */
const MIN_TEXT = 20;

export const isLeaf = (contents: Contents): contents is Leaf =>
  contents.kind === 'text' || contents.kind === 'facts' || contents.kind === 'scalar';

/** `value` is anything but an object or a function. Each size includes a comma. */
export function copyScalar(capture: Capture, value: unknown, room: number): Captured {
  switch (typeof value) {
    case 'string':
      return copyString(capture, value, room);
    case 'number':
      return copyNumber(capture, value);
    case 'boolean':
      capture.spend(6);
      return value;
    case 'undefined':
      capture.spend(22);
      return { $type: 'undefined' };
    case 'bigint':
      if (BigInt.asIntN(MAX_BITS, value) !== value) return cut(capture, 'budget', 'BigInt');
      return tagged(capture, 'BigInt', String(value), room);
    case 'symbol':
      return tagged(capture, 'Symbol', value.description ?? '', room);
    default:
      capture.spend(5);
      return null;
  }
}

export function copyLeaf(capture: Capture, leaf: Leaf, room: number): Captured {
  switch (leaf.kind) {
    case 'scalar':
      return copyScalar(capture, leaf.value, room);
    case 'facts':
      return copyFacts(capture, leaf.facts, room);
    case 'text': {
      const { $type, className, text } = leaf;
      if ($type !== 'Text') return tagged(capture, $type, text, room);
      const name = className ?? 'Object';
      capture.spend(TAG_SIZE + name.length);
      return { $type, class: name, value: label(capture, text, room - TAG_SIZE - name.length) };
    }
  }
}

export function hidden(capture: Capture, rule: string): Captured {
  capture.spend(TAG_SIZE + rule.length);
  return { $type: 'Redacted', rule };
}

/** The mark that stands for one value which a limit left out. */
export function cut(capture: Capture, limit: 'depth' | 'budget', className: string): Captured {
  capture.spend(TAG_SIZE + className.length);
  return { $type: 'Cut', limit, class: className };
}

type TextTag = 'Number' | 'BigInt' | 'Symbol' | Exclude<TextContents['$type'], 'Text'>;

function tagged(capture: Capture, $type: TextTag, text: string, room: number): Captured {
  capture.spend(TAG_SIZE);
  return { $type, value: label(capture, text, room - TAG_SIZE) } as Captured;
}

/** Text inside a tag. */
function label(capture: Capture, text: string, room: number): string {
  const captured = copyString(capture, text, room);
  return typeof captured === 'string' ? captured : `${captured.value}…`;
}

function copyFacts(capture: Capture, facts: FactsContents['facts'], room: number): Captured {
  capture.spend(2 * TAG_SIZE + facts.class.length);
  if (facts.$type !== 'Binary') return facts;
  const { name, mime } = facts;
  return {
    ...facts,
    mime: mime && label(capture, mime, room / 3),
    name: name && label(capture, name, room / 3),
  };
}

function copyNumber(capture: Capture, value: number): Captured {
  if (value > 1e13 && !capture.isUnderId && isCardNumber(String(value)))
    return hidden(capture, 'card-number');
  if (Object.is(value, -0)) return tagged(capture, 'Number', '-0', Infinity);
  if (!Number.isFinite(value)) return tagged(capture, 'Number', String(value), Infinity);
  capture.spend(printedSize(value));
  return value;
}

/** At least its length with a comma, found without printing it. */
function printedSize(value: number): number {
  const isInHundredths = Math.round(value * 100) / 100 === value;
  const magnitude = Math.abs(value);
  if (!isInHundredths || magnitude >= 1e15) return 26;
  let size = value < 0 ? 3 : 2;
  for (let next = 10; next <= magnitude; next *= 10) size++;
  return Number.isInteger(value) ? size : size + 3;
}

type CapturedString = string | { $type: 'String'; value: string; length: number };

function copyString(capture: Capture, text: string, room: number): CapturedString {
  const { limits, rules } = capture.settings;
  const { length } = text;
  if (length <= limits.stringLength && length + 3 <= room && !capture.hasRules && !mayHoldSecret(text)) {
    capture.spend(length + 3);
    return text;
  }
  const most = Math.max(MIN_TEXT, Math.floor(room) - TAG_SIZE - 10);
  // Escapes and the marks of redaction make the JSON longer than the text.
  for (let shown = Math.min(limits.stringLength, most); ; shown = Math.floor(shown / 2)) {
    const redacted = redactText(text, shown, rules);
    const isId = capture.isUnderId && redacted === '[redacted:card-number]' && /^\d+$/.test(text);
    const value = isId ? text : redacted;
    const size = JSON.stringify(value).length + 1;
    if (size > most + 3 && shown > MIN_TEXT) continue;
    capture.spend(size);
    if (length <= shown) return value;
    capture.spend(TAG_SIZE + 5);
    return { $type: 'String', value, length };
  }
}
