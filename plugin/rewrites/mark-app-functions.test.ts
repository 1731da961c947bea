import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { APP_MARK } from '../rewrite.ts';
import { transform } from '../transform.ts';
import { markAppFunctions } from './mark-app-functions.ts';

const marked = (code, path = '/app/main.js') =>
  transform(path, code, {}, expect.fail, [markAppFunctions])?.code;

test.for([
  'function named(a) { return a + 1; }; named',
  '(function (a) { return a // why\n})',
  '(a) => a + 1',
  '(a) => (a + 1)',
  '(a) => ({ a })',
  '(a) => a ? [a] : null',
  '((a) => (b) => a + b)(1)',
  '() => {}',
  '({ method(a) { return a; } }).method',
  'new (class { field = (a) => a * 2 })().field',
])('%s has the mark in its own text, and is the same function', (code) => {
  const [plain, rewritten] = [code, marked(code)].map((text) => runInNewContext(text));
  const behaviourOf = (each) => JSON.stringify([each.name, each.length, each(2)]);
  expect(String(rewritten)).toContain(APP_MARK);
  expect(behaviourOf(rewritten)).toBe(behaviourOf(plain));
});

test("a library's functions are left as they are", () => {
  expect(marked('(a) => a', '/app/node_modules/library/index.js')).toBeUndefined();
});
