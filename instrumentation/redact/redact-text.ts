import { remembering } from '../capture/remembering.ts';
import { settings } from '../recorder/settings.ts';
import { decodeLayer } from './decode-layer.ts';
import type { Rules } from './rules.ts';
import { secretPairs } from './secret-pairs.ts';
import { type Pattern, SECRET_VALUES } from './secret-values.ts';

export type Span = readonly [start: number, end: number, rule: string];

/** How far past a cut the text is examined, so that a secret which straddles the cut is still recognised. */
const LOOKAHEAD = 1024;
const MAX_NAME = 200;
/** How many layers of encoding are taken off: a URL in a URL in a URL has two. */
const MAX_LAYERS = 5;

/** False for the many strings that no built-in rule can match and that JSON need not escape. */
export const mayHoldSecret = (text: string): boolean =>
  // Most strings are a few short words, which this tells six times faster.
  !/^(?:(?!eyJ|b(?:earer|asic) )[a-z]{1,10}\d{0,3}(?: |$))*$/i.test(text) &&
  // oxlint-disable-next-line no-control-regex
  /[\0-\x1f"'%:=@\\\ud800-\udfff]|\d{4}|[\w.-]{14}|eyJ|b(earer|asic)[ +]|-----/i.test(text);

/**
 * For a script's URL, which has to stay fit for fetching: `chart@next.min.js` is no one's address.
 * An inline script has its page's URL, where any secret can stand.
 */
export const redactUrl = (url: string, room: number): string =>
  url.replace(/^([^?#]*)([^]*)/, (_, path: string, query: string) => {
    const isFile = /\.([cm]?[jt]sx?|vue|svelte)$/.test(path);
    const patterns = SECRET_VALUES.filter(([rule]) => !isFile || rule !== 'email');
    return (
      redactText(path, room, settings.rules, false, patterns) + redactText(query, room, settings.rules)
    ).slice(0, room);
  });

/** A name or a key, with a mark if it was cut. */
export const redactLabel = (text: string, rules: readonly Rules[]): string =>
  redactText(text, MAX_NAME, rules, true) + (text.length > MAX_NAME ? '…' : '');

let revision = -1;
let redactKnownName: (name: string) => string;

/** For names, which are short and come again and again. */
export function redactName(name: string): string {
  if (revision !== settings.revision) {
    revision = settings.revision;
    redactKnownName = remembering((text) => redactLabel(text, settings.rules));
  }
  return redactKnownName(name);
}

/** The first `room` characters of `whole`, with each secret that begins there replaced whole. */
export function redactText(
  whole: string,
  room: number,
  rules: readonly Rules[] = [],
  inName?: boolean,
  builtIn: readonly Pattern[] = SECRET_VALUES,
): string {
  const patterns = rules.length ? builtIn.concat(...rules.map((each) => each.patterns)) : builtIn;

  // Every layer is searched, since decoding also destroys: the `+` of an address, the `%26` of a password.
  const search = (text: string, layers: number): Span[] => {
    const spans = secretPairs(text, rules, inName);
    for (const [rule, pattern, confirm] of patterns) {
      pattern.lastIndex = 0;
      for (let match; (match = pattern.exec(text));) {
        const { index } = match;
        if (match[0] && (!confirm || confirm(match[0]))) spans.push([index, pattern.lastIndex, rule]);
        else pattern.lastIndex = index + (text.codePointAt(index)! > 0xffff ? 2 : 1);
      }
    }
    if (layers && /[%+\\]/.test(text)) {
      const [decoded, origin] = decodeLayer(text);
      if (decoded !== text)
        for (const [start, end, rule] of search(decoded, layers - 1))
          spans.push([origin(start), origin(end), rule]);
    }
    return spans;
  };

  // A plain slice would keep the whole of a long string alive; slicing a new one copies.
  const text = whole.length > room ? ` ${whole.slice(0, room + LOOKAHEAD)}`.slice(1) : whole;
  let shown = '';
  let done = 0;
  for (const [start, end, rule] of search(text, MAX_LAYERS).sort((a, b) => a[0] - b[0])) {
    if (start >= room) break;
    if (start >= done) shown += `${text.slice(done, start)}[redacted:${rule}]`;
    done = Math.max(done, end);
  }
  return shown + text.slice(done, room);
}
