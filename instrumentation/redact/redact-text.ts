import { remembering } from '../capture/remembering.ts';
import { settings } from '../recorder/settings.ts';
import { keyRule, type Rules } from './rules.ts';
import { secretPairs } from './secret-pairs.ts';
import { type Pattern, SECRET_VALUES, URL_CREDENTIALS } from './secret-values.ts';

export type Span = readonly [start: number, end: number, rule: string];

/** How far past a cut the text is examined, so that a secret which straddles the cut is still recognised. */
const LOOKAHEAD = 1024;
const MAX_NAME = 200;

/** False for the many strings that no built-in rule can match and that JSON need not escape. */
export const mayHoldSecret = (text: string): boolean =>
  // oxlint-disable-next-line no-control-regex
  /[\0-\x1f"'%:=@\\\ud800-\udfff]|\d{4}|[\w.-]{14}|eyJ|b(earer|asic) |-----/i.test(text);

/** The first `room` characters of `text`, with each secret that begins there replaced whole. */
export function redactText(
  text: string,
  room: number,
  rules: readonly Rules[] = [],
  inName?: boolean,
): string {
  const patterns =
    rules.length > 0 ? SECRET_VALUES.concat(...rules.map((each) => each.patterns)) : SECRET_VALUES;
  return redact(text, room, patterns, rules, inName);
}

/** For a script's URL, which has to stay fit for fetching: `react@18.2.0.min.js` is no one's address. */
export const redactUrl = (url: string, room: number): string =>
  url.replace(/^([^?#]*)([^]*)/, (_, path: string, query: string) =>
    (redact(path, room, [URL_CREDENTIALS]) + redactText(query, room, settings.rules)).slice(0, room),
  );

let revision = -1;
let redactKnownName: (name: string) => string;

/** For names, which are short and come again and again. */
export function redactName(name: string): string {
  if (revision !== settings.revision) {
    revision = settings.revision;
    redactKnownName = remembering(
      (text) => redactText(text, MAX_NAME, settings.rules, true) + (text.length > MAX_NAME ? '…' : ''),
    );
  }
  return redactKnownName(name);
}

function redact(
  whole: string,
  room: number,
  patterns: readonly Pattern[],
  rules?: readonly Rules[],
  inName?: boolean,
): string {
  // A plain slice would keep the whole of a long string alive; slicing a new one copies.
  const text = whole.length > room ? ` ${whole.slice(0, room + LOOKAHEAD)}`.slice(1) : whole;
  const spans = rules ? secretPairs(text, (key) => keyRule(key, rules), inName) : [];
  for (const [rule, pattern, confirm] of patterns) {
    pattern.lastIndex = 0;
    for (let match; (match = pattern.exec(text));) {
      if (!match[0]) pattern.lastIndex += text.codePointAt(match.index)! > 0xffff ? 2 : 1;
      else if (!confirm || confirm(match[0])) spans.push([match.index, pattern.lastIndex, rule]);
    }
  }
  let shown = '';
  let done = 0;
  for (const [start, end, rule] of spans.sort((a, b) => a[0] - b[0])) {
    if (start >= room) break;
    if (start >= done) shown += `${text.slice(done, start)}[redacted:${rule}]`;
    done = Math.max(done, end);
  }
  return shown + text.slice(done, room);
}
