import {
  aFunction,
  checkOptions,
  isBoolean,
  isRegExp,
  isText,
  listOf,
  namesOrPatterns,
} from '../options/check-option.ts';
import { remembering } from '../options/remembering.ts';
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
  /** The rule that hides the value at this path, if any does. */
  readonly hides: (path: readonly string[], value: unknown) => string | undefined;
}

export const ALLOW_LIST = 'redact.allow';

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
  const textList = listOf('strings', isText);
  checkOptions(
    options,
    {
      keys: namesOrPatterns,
      paths: textList,
      patterns: listOf('regular expressions', isRegExp),
      custom: aFunction,
      except: namesOrPatterns,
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
    patterns: (options.patterns ?? []).map((pattern) => ({
      rule: 'redact.patterns',
      pattern: new RegExp(pattern.source, `${pattern.flags.replace(/[gy]/g, '')}g`),
    })),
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
      return allowed ? undefined : ALLOW_LIST;
    },
  };
}

/** The app's rule that hides this value. An allow-list is named only if no other rule is. */
export function hidingRule(
  rules: readonly Rules[],
  path: readonly string[],
  value: unknown,
): string | undefined {
  let isUnlisted = false;
  for (const each of rules) {
    const rule = each.hides(path, value);
    if (rule === ALLOW_LIST) isUnlisted = true;
    else if (rule) return rule;
  }
  return isUnlisted ? ALLOW_LIST : undefined;
}

/** Whether the app has lifted the built-in key rules for this key. */
export const isExempt = (key: string | undefined, rules: readonly Rules[]): boolean =>
  key !== undefined && rules.some((each) => each.exempts(key));

const builtInRule = /* @__PURE__ */ remembering(secretKeyRule);

/** The rule, the app's or a built-in one, that makes this key a secret's. `fallback` counts as built in. */
export function keyRule(key: string, rules: readonly Rules[], fallback?: string): string | undefined {
  if (rules.some((each) => each.hidesKey(key))) return 'redact.keys';
  if (isExempt(key, rules)) return undefined;
  return fallback ?? builtInRule(key);
}

/** The same for a value that may be the name of another, which a URL or a place in a file is not. */
export function namesSecret(value: unknown, rules: readonly Rules[]): string | undefined {
  const mayBeName = typeof value === 'string' && value.length < 60 && !/:\/\/|\.\w+:\d+:/.test(value);
  return mayBeName ? keyRule(value, rules) : undefined;
}
