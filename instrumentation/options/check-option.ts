/** What an option's value has to be. */
export interface Check {
  /** Completes the sentence "The option must be …". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

export const is = (expected: string, accepts: Check['accepts']): Check => ({ expected, accepts });

export const isRegExp = (value: unknown): value is RegExp =>
  typeof (value as RegExp | null)?.exec === 'function';

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

export const listOf = (expected: string, accepts: Check['accepts']): Check =>
  is(`an array of ${expected}`, (value) => Array.isArray(value) && value.every(accepts));

export const wholeNumber = (min: number, max: number): Check =>
  is(
    `a whole number from ${min} to ${max}`,
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
  );

export const isBoolean: Check = /* @__PURE__ */ is('true or false', (value) => typeof value === 'boolean');

export const aFunction: Check = /* @__PURE__ */ is('a function', (value) => typeof value === 'function');

export const namesOrPatterns: Check = /* @__PURE__ */ listOf(
  'strings and regular expressions',
  (item) => isText(item) || isRegExp(item),
);

/** For a group of options, which gets a `checkOptions` of its own. */
export const checkedApart: Check = /* @__PURE__ */ is('an object', () => true);

/** Throws a message that names the option. One that is `undefined` counts as not given. */
export function checkOptions(options: unknown, checks: Record<string, Check>, name: string): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(`pubscope: ${name} must be an object`);
  }
  for (const [key, value] of Object.entries(options)) {
    const check = Object.hasOwn(checks, key) ? checks[key] : undefined;
    if (!check) {
      throw new TypeError(
        `pubscope: ${name}.${key} is not an option. Known: ${Object.keys(checks).join(', ')}`,
      );
    }
    if (value !== undefined && !check.accepts(value)) {
      throw new TypeError(`pubscope: ${name}.${key} must be ${check.expected}`);
    }
  }
}
