/** Says what a value should have been, or nothing if it is fine. */
export type Check = (value: unknown) => string | false;

export const is =
  (expected: string, test: (value: unknown) => boolean): Check =>
  (value) =>
    !test(value) && expected;

export const isBoolean: Check = /* @__PURE__ */ is('true or false', (value) => typeof value === 'boolean');

export const isRegExp = (value: unknown): value is RegExp =>
  typeof (value as RegExp | null)?.exec === 'function';

export const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';

export const listOf = (expected: string, test: (value: unknown) => boolean): Check =>
  is(`an array of ${expected}`, (value) => Array.isArray(value) && value.every(test));

/** Throws a message that names the option. One that is `undefined` counts as not given. */
export function checkOptions(options: unknown, checks: Record<string, Check>, name: string): void {
  const fail = (problem: string): never => {
    throw new TypeError(`pubscope: ${name}${problem}`);
  };
  if (typeof options !== 'object' || !options || Array.isArray(options)) return fail(' must be an object');
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, key))
      fail(`.${key} is not an option. Known: ${Object.keys(checks).join(', ')}`);
    const expected = value !== undefined && checks[key]!(value);
    if (expected) fail(`.${key} must be ${expected}`);
  }
}
