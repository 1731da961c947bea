import { decodeLayer } from './decode-layer.ts';
import type { Rules } from './rules.ts';
import { COMMAND_HINT, secretArguments } from './secret-arguments.ts';
import { secretPairs } from './secret-pairs.ts';
import { type Pattern, SECRET_VALUES, type Span } from './secret-values.ts';

/** What to look for in one text. */
interface Search {
  readonly rules: readonly Rules[];
  readonly builtIn: readonly Pattern[];
  /** The text is a name or a key. */
  readonly inName: boolean;
}

/** How far past a cut the text is examined, so that a secret which straddles the cut is still recognised. */
const LOOKAHEAD = 1024;
const MAX_NAME = 200;
/** How many layers of encoding are taken off: a URL in a URL in a URL has two. */
const MAX_LAYERS = 5;
const MAX_HARMLESS = 2000;
const MAX_HARMLESS_LENGTH = 200;

/** Short texts in which the built-in rules found nothing. Apps publish the same ids, types and URLs all the time. */
const harmless = new Set<string>();

/** A slice keeps the whole of a long string alive; slicing a new one copies. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** False for the many strings that no built-in rule can match and that JSON need not escape. */
export const mayHoldSecret = (text: string): boolean =>
  // Most strings are a few short words, which this tells six times faster.
  !/^(?:(?!eyJ|(?:bearer|basic|(?:master)?auth2?) )[a-z]{1,10}\d{0,3}(?: |$))*$/i.test(text) &&
  // oxlint-disable-next-line no-control-regex
  (/[\0-\x1f"'%:=@~\\\ud800-\udfff]|\d{4}|[\w.-]{14}|\S{40}|eyJ|b(earer|asic)[ +]|-----/i.test(text) ||
    COMMAND_HINT.test(text));

/** The first `room` characters of `text`, with each secret that begins there replaced whole. */
export function redactText(text: string, room: number, rules: readonly Rules[] = []): string {
  const isMemorable = rules.length === 0 && text.length <= Math.min(room, MAX_HARMLESS_LENGTH);
  if (isMemorable && harmless.has(text)) return text;
  const shown = redact(text, room, { rules, builtIn: SECRET_VALUES, inName: false });
  if (isMemorable && shown === text) {
    if (harmless.size >= MAX_HARMLESS) harmless.clear();
    harmless.add(detached(text));
  }
  return shown;
}

/** A name or a key, with a mark if it was cut. */
export function redactLabel(text: string, rules: readonly Rules[]): string {
  const shown = redact(text, MAX_NAME, { rules, builtIn: SECRET_VALUES, inName: true });
  return text.length > MAX_NAME ? `${shown}…` : shown;
}

/**
 * For a script's URL, which has to stay fit for fetching: `chart@next.min.js` is no one's address.
 * An inline script has its page's URL, where any secret can stand.
 */
export function redactUrl(url: string, room: number, rules: readonly Rules[] = []): string {
  const path = url.split(/[?#]/, 1)[0]!;
  const isFile = /\.([cm]?[jt]sx?|vue|svelte)$/.test(path);
  const builtIn = isFile ? SECRET_VALUES.filter(({ rule }) => rule !== 'email') : SECRET_VALUES;
  const shownPath = redact(path, room, { rules, builtIn, inName: false });
  return (shownPath + redactText(url.slice(path.length), room, rules)).slice(0, room);
}

function redact(whole: string, room: number, search: Search): string {
  const text = whole.length > room ? detached(whole.slice(0, room + LOOKAHEAD)) : whole;
  const spans = findSecrets(text, search, MAX_LAYERS).sort((a, b) => a.start - b.start);
  let shown = '';
  let done = 0;
  for (const { start, end, rule } of spans) {
    if (start >= room) break;
    if (start >= done) shown += `${text.slice(done, start)}[redacted:${rule}]`;
    done = Math.max(done, end);
  }
  return shown + text.slice(done, room);
}

/** Every layer is searched, since decoding also destroys: the `+` of an address, the `%26` of a password. */
function findSecrets(text: string, search: Search, layersLeft: number): Span[] {
  const spans = secretPairs(text, search.rules, search.inName).concat(secretArguments(text, search.rules));
  for (const pattern of search.builtIn) addMatches(spans, text, pattern);
  for (const { patterns } of search.rules) {
    for (const pattern of patterns) addMatches(spans, text, pattern);
  }
  if (layersLeft === 0 || !/[%+\\]/.test(text)) return spans;
  const decoded = decodeLayer(text);
  if (decoded.text === text) return spans;
  for (const { start, end, rule } of findSecrets(decoded.text, search, layersLeft - 1)) {
    spans.push({ start: decoded.origin(start), end: decoded.origin(end), rule });
  }
  return spans;
}

function addMatches(spans: Span[], text: string, { rule, pattern, needs, confirm }: Pattern): void {
  if (needs && !text.includes(needs)) return;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const [found] = match;
    if (found !== '' && (!confirm || confirm(found))) {
      spans.push({ start: match.index, end: pattern.lastIndex, rule });
    } else {
      const isSurrogatePair = text.codePointAt(match.index)! > 0xffff;
      pattern.lastIndex = match.index + (isSurrogatePair ? 2 : 1);
    }
  }
}
