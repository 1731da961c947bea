/**
 * Finds the secret arguments of a command: in a command line, a list, or what is sent to Redis. Each
 * search for a mark is bounded, and a value is scanned once, so the whole is linear.
 */
import { namesSecret, type Rules } from './rules.ts';
import { hidesValue } from './secret-keys.ts';
import type { Span } from './secret-values.ts';

/** Text without this holds no such argument. */
export const COMMAND_HINT = /(?<![^\s"'`])--?[a-z]|auth2?\b|requirepass|setuser/i;

/**
 * What stands before a secret, how many arguments it hides, and the rule. A short option counts only after a program
 * that takes its password so, since `mkdir -p` and `ls -a` take none.
 */
const MARKS: readonly (readonly [mark: RegExp, count?: number, rule?: string])[] = [
  // An option such as `--token`, whose name the key rules judge.
  [/(?<![^\s"'`])(?:--?(?!no-)([\w.-]+)=?|(?:requirepass|masterauth)\b)/gi],
  // With a space after it, MySQL's `-p` asks for the password.
  [/(?:mysql|mariadb)[^;&|]{0,200}?[\s"'`]-p(?!["'`]?[\s,\]}])/g],
  [/(?:sshpass|mongo|login(?![^\s"'`]))[^;&|]{0,200}?[\s"'`]-p|redis-cli[^;&|]{0,200}?[\s"'`]-a/g],
  // `-u user:password`, but not a container's user and group, nor an address.
  [
    /(?<![^\s"'`])(?:-u|-\w{1,4}u\b|--(?:proxy-)?user\b=?)(?=[\s"'`,\\]{0,200}[^\s"'`,:]{1,200}:(?![/\\]))(?<!docker(?:(?!curl)[^;&|]){0,200})/g,
  ],
  // Redis: `ACL SETUSER ann >abc`, and `AUTH` where it is known to be the command.
  [/(?<![^\s"'`])[<>](?<=setuser[^;&|]{0,200})/gi],
  [
    /(?:redis-cli[^;&|]{0,200}?|(?:hello|migrate)[^;&|]{0,200}?\d\W{0,9})[\s"'`]auth2?(?![^\s"'`])|\$4\r\nauth|\bauth(?=\W{1,9}(?:with )?args\b)/gi,
    2,
  ],
  [/["'`]AUTH(?=["'`],)/g, 2],
  // These may as well be a topic or begin a sentence.
  [/(?<![^\s"'`])AUTH(?= )|["'`]auth(?=["'`],)/g, 2, 'opaque:auth'],
];

/** What parts two arguments in a shell, a printed list, Redis's protocol and its errors. */
const GAP = /(?:\r\n\$\d+\r\n|,\n|[ "'`,[\\]|args":|with args beginning with:){0,40}(?![\s"'`,[\\\]}])/;
/** Another option, two ports or ids, a key, a keyword or the rest of a sentence is not the value. */
const NO_VALUE = /(?!--|[\d.]+:\d+\b|\w+":|:[\s"]|(?:is|to|or|with|PLAIN|TLS|KEYS|SETNAME)(?![^\s"'`]))/;
/** A password may have any character in it, so without quotes around it only a quote before punctuation ends it. */
const VALUE = /((?<=")(?:\\.|[^"])+|(?<=')[^']+|(?<=\n).+|(?:(?!["'`][\s,\]}])\S)+)/;
const ARGUMENT = new RegExp(GAP.source + NO_VALUE.source + VALUE.source, 'y');

export function secretArguments(text: string, rules: readonly Rules[]): Span[] {
  const spans: Span[] = [];
  if (!COMMAND_HINT.test(text)) return spans;
  for (const [mark, count = 1, markRule = 'argument'] of MARKS) {
    mark.lastIndex = 0;
    for (let match = mark.exec(text); match; match = mark.exec(text)) {
      const rule = match[1] ? namesSecret(match[1], rules) : markRule;
      for (let left = count; rule && left > 0; left--) {
        ARGUMENT.lastIndex = mark.lastIndex;
        const value = ARGUMENT.exec(text)?.[1];
        if (!value) break;
        const end = ARGUMENT.lastIndex;
        if (hidesValue(rule, value)) spans.push({ start: end - value.length, end, rule });
        mark.lastIndex = end;
      }
    }
  }
  return spans;
}

/** A list with no such word holds no secret argument, and most have none. */
const isMark = (value: unknown): boolean => typeof value === 'string' && /^(-|auth|setuser)/i.test(value);

/** One short word in quotes, whatever the value is. */
const quoted = (value: unknown): string =>
  `"${typeof value === 'string' ? value.slice(0, 200).replace(/^$|[\s"'`,[\\\]}]/g, '_') : 0}",`;

/** The rule for each secret among a command's arguments, by its index. The list is printed, and searched as text. */
export function secretItems(command: unknown, values: readonly unknown[], rules: readonly Rules[]): string[] {
  const found: string[] = [];
  if (!isMark(command) && !values.some(isMark)) return found;
  const text = `${quoted(command)}args":${values.map(quoted).join('')}`;
  for (const { start, rule } of secretArguments(text, rules)) {
    found[text.slice(0, start).split(',').length - 2] ??= rule;
  }
  return found;
}
