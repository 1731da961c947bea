/** Finds the values of secret keys in text: JSON, query strings, headers and messages, whole or cut off. */
import { keyRule, namesSecret, type Rules } from './rules.ts';
import { hidesValue, isDoubtful, stricter } from './secret-keys.ts';
import type { Span } from './secret-values.ts';

/** A key in any script, its closing quote if any, a separator, and the value's opening quote if any. */
const PAIR =
  /(?<![\w.[\]\xc0-\u1fff\u3040-\ud7ff-])((?:(?:api|private|access|session|card|pass|one.time|mot de|kata|m[aậ]t|كلمة) )?[\w.[\]\xc0-\u1fff\u3040-\ud7ff-]+)(\\{0,63}["'])?\s{0,4}(=>|[:=,：])\s{0,40}(\\{0,63}["'])?/gi;

const NAME = /^(name|key|field|type|id|header|label|path)$/i;
const VALUE = /^val$|values?$/i;
/** Harmless words, except as a URL's parameter. */
const URL_PARAMETER = /^(key|code|auth|sid|session|sig|.*signature)$/i;

interface Pair {
  readonly key: string;
  readonly isKeyQuoted: boolean;
  readonly separator: string;
  /** The value's opening quote, with its backslashes. */
  readonly quote: string | undefined;
  /** The value follows a colon with no space, as in `token:expired`. */
  readonly isBare: boolean;
  readonly keyStart: number;
  readonly valueStart: number;
}

/** The two halves of `{"name":"password","value":"abc"}`, which come in either order. */
interface Halves {
  /** The rule that the name calls for. */
  rule?: string | undefined;
  /** A value that came before its name. */
  value?: { start: number; end: number };
}

function nextPair(text: string, from: number): Pair | undefined {
  PAIR.lastIndex = from;
  const match = PAIR.exec(text);
  if (!match) return undefined;
  const [whole, key = '', keyQuote, separator = '', quote] = match;
  return {
    key,
    isKeyQuoted: keyQuote !== undefined,
    separator,
    quote,
    isBare: whole.endsWith(':'),
    keyStart: match.index,
    valueStart: PAIR.lastIndex,
  };
}

const before = (text: string, { keyStart }: Pair, length: number): string =>
  text.slice(Math.max(0, keyStart - length), keyStart);

/** A comma separates a pair only between the quoted items of a list, as in `["password","abc"]`. */
function isPair(text: string, pair: Pair): boolean {
  if (pair.separator !== ',') return true;
  return pair.isKeyQuoted && pair.quote !== undefined && /[[,]\s*\\*["']$/.test(before(text, pair, 60));
}

const isUrlParameter = (text: string, pair: Pair): boolean =>
  pair.separator === '=' && URL_PARAMETER.test(pair.key) && /^[?&#;"]?$/.test(before(text, pair, 1));

/** A host with its port or a file with its line: `//token.test:8080`, `/token.js:12`. */
const isPlace = (text: string, pair: Pair): boolean =>
  pair.isBare && /\/\/|\/\d$/.test(before(text, pair, 2) + text[pair.valueStart]);

/** Judges a value by its start, so that the search stays linear when it goes on inside a value that is left. */
function hidesStart(rule: string, text: string, pair: Pair): boolean {
  const start = text.slice(pair.valueStart, pair.valueStart + 100);
  if (!isDoubtful(rule)) return !pair.quote || hidesValue(rule, /^.[^"']*|/s.exec(start)![0]);
  const [value = ''] = start.split(pair.quote ? /["'\\]/ : /[\s"&,;{}[]/, 1);
  // `auth:login:failed` and `session:42` are topics.
  const isTopic = pair.isBare && !pair.isKeyQuoted && value.length < 24;
  return !isTopic && hidesValue(rule, value);
}

function isHarmless(value: string, pair: Pair, inName: boolean): boolean {
  const isBlank = !pair.quote && /^(true|false|null|undefined)$|^\[redacted:/.test(value);
  const isTopic = inName && pair.isBare && /^[a-z:._-]*$/i.test(value);
  return value === '' || isBlank || isTopic;
}

/** With `inName`, a word after a bare colon is left, since `token:expired` is an event's name. */
export function secretPairs(text: string, rules: readonly Rules[], inName: boolean): Span[] {
  const spans: Span[] = [];
  if (!/[:=,：]/.test(text)) return spans;
  let halves: Halves = {};
  let position = 0;
  for (let pair = nextPair(text, 0); pair; pair = nextPair(text, position)) {
    const { key, valueStart: start } = pair;
    const isInAnotherObject = /[{}]/.test(text.slice(position, pair.keyStart));
    if (isInAnotherObject) halves = {};
    position = start;
    if (!isPair(text, pair)) continue;

    const ownRule = keyRule(key, rules, isUrlParameter(text, pair) ? 'url-parameter' : undefined);
    const rule = ownRule ?? (VALUE.test(key) ? halves.rule : undefined);
    if (rule) {
      if (isPlace(text, pair) || !hidesStart(rule, text, pair)) continue;
      const end = valueEnd(text, pair);
      if (!isHarmless(text.slice(start, end), pair, inName)) spans.push({ start, end, rule });
      position = end;
    } else if (pair.quote && (NAME.test(key) || VALUE.test(key))) {
      const end = valueEnd(text, pair);
      if (NAME.test(key)) halves.rule = stricter(halves.rule, namesSecret(text.slice(start, end), rules));
      else halves.value = { start, end };
      const { rule: named, value } = halves;
      if (named && value && hidesValue(named, text.slice(value.start, value.end)))
        spans.push({ ...value, rule: named });
    }
  }
  return spans;
}

function valueEnd(text: string, pair: Pair): number {
  const { valueStart, quote } = pair;
  if (quote) return closingQuote(text, valueStart, quote);
  // Where an object or an array ends cannot be told for sure, so the rest goes with it.
  if (/^[[{](?!redacted:)/.test(text.slice(valueStart, valueStart + 10))) return text.length;
  const end = unquotedEnd(pair);
  end.lastIndex = valueStart;
  return end.exec(text)!.index;
}

function unquotedEnd({ separator, isKeyQuoted }: Pair): RegExp {
  if (separator === '=') return /[&\s"]|$/g;
  return isKeyQuoted ? /[,}\]\n]|$/g : /[\r\n]|$/g;
}

/** The closing quote has as many backslashes as the opening one, not counting those that are themselves escaped. */
function closingQuote(text: string, start: number, opening: string): number {
  const escapes = opening.length - 1;
  let backslashes = 0;
  for (let at = start; at < text.length; at++) {
    if (text[at] === opening[escapes] && backslashes % (2 * escapes + 2) === escapes) return at - escapes;
    backslashes = text[at] === '\\' ? backslashes + 1 : 0;
  }
  return text.length;
}
