import { remembering } from '../capture/remembering.ts';
import { checkOptions, is, isBoolean, isRegExp, isText, listOf } from '../options/check-option.ts';
import { secretKeyRule, squash } from './secret-keys.ts';
import type { Pattern } from './secret-values.ts';

/** Rules on top of the built-in ones. A key given as a string matches in any case and spelling style. */
export interface RedactOptions {
  /** Keys whose values are hidden. */
  keys?: readonly (string | RegExp)[] | undefined;
  /** Paths from the payload's root whose values are hidden, as `customer.address`. `*` stands for any one key. */
  paths?: readonly string[] | undefined;
  /** Text that is hidden wherever it occurs. */
  patterns?: readonly RegExp[] | undefined;
  /** Called with each value and its path. Returning true, or throwing, hides the value. */
  custom?: ((value: unknown, path: readonly string[]) => unknown) | undefined;
  /** Keys that the built-in key rules leave alone. */
  except?: readonly (string | RegExp)[] | undefined;
  /** If given, only values under these keys or paths are kept, and those are still searched for secrets. */
  allow?: readonly string[] | undefined;
  /** False records no payloads at all. */
  payloads?: boolean | undefined;
}

export interface Rules {
  readonly hidesKey: (key: string) => boolean;
  readonly exempts: (key: string) => boolean;
  readonly patterns: readonly Pattern[];
  /** The rule that hides the value at this path, or an empty string. */
  readonly hides: (path: readonly string[], value: unknown) => string;
}

export const ALLOW_LIST = 'redact.allow';
export const EXEMPT = 'exempt';

function keyMatcher(keys: readonly (string | RegExp)[] = []): (key: string) => boolean {
  return remembering((key) =>
    keys.some((each) => (isText(each) ? squash(each) === squash(key) : key.search(each) >= 0)),
  );
}

const startsWith = (path: readonly string[], steps: readonly string[]): boolean =>
  steps.length <= path.length && steps.every((step, index) => step === '*' || step === path[index]);

const toSteps = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

/** @throws TypeError that begins with `name`, for a bad option. */
export function compileRules(options: RedactOptions, name: string): Rules {
  const keyList = listOf('strings and regular expressions', (item) => isText(item) || isRegExp(item));
  const textList = listOf('strings', isText);
  checkOptions(
    options,
    {
      keys: keyList,
      paths: textList,
      patterns: listOf('regular expressions', isRegExp),
      custom: is('a function', (value) => typeof value === 'function'),
      except: keyList,
      allow: textList,
      payloads: isBoolean,
    },
    name,
  );
  const { custom, allow, payloads } = options;
  const hidesKey = keyMatcher(options.keys);
  const paths = options.paths?.map(toSteps);
  const allowedPaths = allow?.map(toSteps);
  const allowsKey = keyMatcher(allow?.filter((entry) => toSteps(entry).length === 1));
  return {
    hidesKey,
    exempts: keyMatcher(options.except),
    patterns: (options.patterns ?? []).map((pattern) => [
      'redact.patterns',
      new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, '')}g`),
    ]),
    hides(path, value) {
      if (payloads === false) return 'redact.payloads';
      if (path.length > 0 && hidesKey(path.at(-1)!)) return 'redact.keys';
      if (paths?.some((steps) => startsWith(path, steps))) return 'redact.paths';
      try {
        if (custom?.(value, [...path])) return 'redact.custom';
      } catch {
        return 'redact.custom threw';
      }
      const allowed =
        !allowedPaths || path.some(allowsKey) || allowedPaths.some((steps) => startsWith(path, steps));
      return allowed ? '' : ALLOW_LIST;
    },
  };
}

/** The app's rule that hides this value, `EXEMPT` if it lifts the built-in ones, or an empty string. */
export function judge(rules: readonly Rules[], path: readonly string[], value: unknown): string {
  let verdict = '';
  for (const each of rules) {
    const rule = each.hides(path, value);
    if (rule && rule !== ALLOW_LIST) return rule;
    verdict ||= rule;
  }
  return verdict || (path.length > 0 && rules.some((each) => each.exempts(path.at(-1)!)) ? EXEMPT : '');
}

const builtInRule = /* @__PURE__ */ remembering(secretKeyRule);

/** The rule, the app's or a built-in one, that makes this key a secret's. `fallback` counts as built in. */
export function keyRule(key: string, rules: readonly Rules[], fallback = ''): string {
  if (rules.some((each) => each.hidesKey(key))) return 'redact.keys';
  return rules.some((each) => each.exempts(key)) ? '' : builtInRule(key) || fallback;
}

/** The same for a value that may be the name of another, which a URL or a place in a file is not. */
export const namesSecret = (value: unknown, rules: readonly Rules[]): string =>
  typeof value === 'string' && value.length < 60 && !/:\/\/|\.\w+:\d+:/.test(value)
    ? keyRule(value, rules)
    : '';
