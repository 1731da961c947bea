/** Finds the values of secret keys in text: JSON, query strings, headers and messages, whole or cut off. */
import type { Span } from './redact-text.ts';

/** A key, its closing quote if any, a separator, and the value's opening quote if any. */
const PAIR =
  /(?:(?<![\w%.[\]-])|(?<=%3D))((?:(?:api|private|access|session|card|one.time) )?[\w%.[\]-]+?)(\\*["'])?\s{0,4}(=>|[:=,]|%3D)\s{0,40}(\\*["'])?/gi;

const NAME = /^(name|key|field|type|id|header)$/i;
const VALUE = /^val(ue)?$/i;
/** Harmless words, except as a URL's parameter. */
const URL_PARAMETER = /^(key|code|auth|sid|session|sig|.*signature)$/i;

/**
 * `ruleFor` names the rule that makes a key secret. With `inName`, a word after a bare colon is left, since
 * `token:expired` is an event's name.
 */
export function secretPairs(text: string, ruleFor: (key: string) => string, inName?: boolean): Span[] {
  const spans: Span[] = [];
  const pair = new RegExp(PAIR);
  // The two halves of `{"name":"password","value":"abc"}`, in either order.
  let named = '';
  let unnamed: Span | undefined;
  let previous = 0;
  for (let match; (match = pair.exec(text));) {
    const [whole, key = '', keyQuote, separator = '', quote] = match;
    const start = pair.lastIndex;
    if (/[{}]/.test(text.slice(previous, match.index))) [named, unnamed] = ['', undefined];
    previous = start;
    // A comma separates a pair only between quotes, as in `["password","abc"]`.
    const isTuple = separator === ',';
    if (
      isTuple &&
      !(keyQuote && quote && /\[\s*\\*["']$/.test(text.slice(Math.max(0, match.index - 20), match.index)))
    )
      continue;
    const inUrl = separator === '=' && /[?&#]/.test(text[match.index - 1] ?? '');
    const rule =
      ruleFor(key) ||
      (inUrl && URL_PARAMETER.test(key) ? 'url-parameter' : '') ||
      (VALUE.test(key) ? named : '');
    const isHalf = !!quote && (NAME.test(key) || VALUE.test(key));
    if (!rule && !isHalf) continue;
    const end = valueEnd(text, start, separator, quote, !!keyQuote);
    const value = text.slice(start, end);
    if (!rule) {
      if (NAME.test(key)) named ||= value.length < 60 ? ruleFor(value) : '';
      else unnamed = [start, end, ''];
      if (named && unnamed) spans.push([unnamed[0], unnamed[1], named]);
    } else {
      const isBlank = !quote && /^(true|false|null|undefined)$|^\[redacted:/.test(value);
      const isTopic = inName && whole.endsWith(':') && /^[a-z:._-]*$/i.test(value);
      if (end > start && !isBlank && !isTopic) spans.push([start, end, rule]);
      pair.lastIndex = previous = end;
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
  const end =
    separator === '='
      ? /[&\s"]|$/g
      : separator[0] === '%'
        ? /%26|[&\s"]|$/g
        : inJson
          ? /[,}\]\n]|$/g
          : /[\r\n]|$/g;
  end.lastIndex = start;
  return end.exec(text)!.index;
}
