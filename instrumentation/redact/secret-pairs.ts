/** Finds the values of secret keys in text: JSON, query strings, headers and messages, whole or cut off. */
import type { Span } from './redact-text.ts';
import { keyRule, namesSecret, type Rules } from './rules.ts';

/** A key, its closing quote if any, a separator, and the value's opening quote if any. */
const PAIR =
  /(?<![\w.[\]-])((?:(?:api|private|access|session|card|pass|one.time) )?[\w.[\]-]+)(\\{0,63}["'])?\s{0,4}(=>|[:=,])\s{0,40}(\\{0,63}["'])?/gi;

const NAME = /^(name|key|field|type|id|header|label|path)$/i;
const VALUE = /^val$|values?$/i;
/** Harmless words, except as a URL's parameter. */
const URL_PARAMETER = /^(key|code|auth|sid|session|sig|.*signature)$/i;

/** With `inName`, a word after a bare colon is left, since `token:expired` is an event's name. */
export function secretPairs(text: string, rules: readonly Rules[], inName?: boolean): Span[] {
  const spans: Span[] = [];
  PAIR.lastIndex = 0;
  // The two halves of `{"name":"password","value":"abc"}`, in either order.
  let named = '';
  let unnamed: Span | undefined;
  let previous = 0;
  for (let match; (match = PAIR.exec(text));) {
    const [whole, key = '', keyQuote, separator = '', quote] = match;
    const start = PAIR.lastIndex;
    if (/[{}]/.test(text.slice(previous, match.index))) [named, unnamed] = ['', undefined];
    previous = start;
    const before = (length: number) => text.slice(Math.max(0, match.index - length), match.index);
    // A comma separates a pair only between the quoted items of a list, as in `["password","abc"]`.
    if (separator === ',' && !(keyQuote && quote && /[[,]\s*\\*["']$/.test(before(60)))) continue;
    const isParameter = separator === '=' && URL_PARAMETER.test(key) && /^[?&#;"]?$/.test(before(1));
    const rule = keyRule(key, rules, isParameter ? 'url-parameter' : '') || (VALUE.test(key) ? named : '');
    const isBare = whole.endsWith(':');
    // A host with its port or a file with its line: `//token.test:8080`, `/token.js:12`.
    if (rule && isBare && /\/\/|\/\d$/.test(before(2) + text[start])) continue;
    const isHalf = !!quote && (NAME.test(key) || VALUE.test(key));
    if (!rule && !isHalf) continue;
    const end = valueEnd(text, start, separator, quote, !!keyQuote);
    const value = text.slice(start, end);
    if (!rule) {
      if (NAME.test(key)) named ||= namesSecret(value, rules);
      else unnamed = [start, end, ''];
      if (named && unnamed) spans.push([unnamed[0], unnamed[1], named]);
    } else {
      const isBlank = !quote && /^(true|false|null|undefined)$|^\[redacted:/.test(value);
      const isTopic = inName && isBare && /^[a-z:._-]*$/i.test(value);
      if (end > start && !isBlank && !isTopic) spans.push([start, end, rule]);
      PAIR.lastIndex = previous = end;
    }
  }
  return spans;
}

function valueEnd(
  text: string,
  start: number,
  separator: string,
  quote: string | undefined,
  inJson: boolean,
): number {
  if (quote) {
    // The closing quote has as many backslashes as the opening one, not counting those that are themselves escaped.
    const escapes = quote.length - 1;
    for (let at = start, run = 0; at < text.length; run = text[at++] === '\\' ? run + 1 : 0) {
      if (text[at] === quote[escapes] && run % (2 * escapes + 2) === escapes) return at - escapes;
    }
    return text.length;
  }
  // Where an object or an array ends cannot be told for sure, so the rest goes with it.
  if (/^[[{](?!redacted:)/.test(text.slice(start, start + 10))) return text.length;
  const end = separator === '=' ? /[&\s"]|$/g : inJson ? /[,}\]\n]|$/g : /[\r\n]|$/g;
  end.lastIndex = start;
  return end.exec(text)!.index;
}
