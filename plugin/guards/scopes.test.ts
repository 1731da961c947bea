import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { importStart } from '../bundlers/import-start.ts';
import { transform } from '../transform.ts';

function rewrite(code: string, path = '/app/main.js') {
  const warnings: string[] = [];
  const result = transform(path, code, { configure: { stackDepth: 0 } }, (text) => warnings.push(text));
  return { code: result?.code ?? code, warnings };
}

const PRELUDE = `class Bus { emit(v) { return v } }
  const all = (values) => new Proxy(values, { has: () => true });\n`;
/** Each gives 1, and is there for one rewrite. */
const USES = [
  '(async () => await 1)()',
  'new Bus().emit(1)',
  '({ cartBus: new Bus() }, 1)',
  '(class { on(name, listener) {} emit(name) {} }, 1)',
];

test.each([
  ['with (all({ Bus })) return USE', '`with`'],
  ['if (0); else with/**/(all({ Bus })) { return USE }', '`with`'],
  ['const globalThis = null; return USE', '`globalThis`'],
  ['{ var globalThis = null } return USE', '`globalThis`'],
  ['return USE; function globalThis() {}', '`globalThis`'],
  ['return USE; class globalThis {}', '`globalThis`'],
  ['return ((a, globalThis) => USE)()', '`globalThis`'],
  ['return (globalThis => USE)()', '`globalThis`'],
  ['const { a: [globalThis = null] } = { a: [] }; return USE', '`globalThis`'],
  ['const { globalThis } = {}; return USE', '`globalThis`'],
  ['try { throw null } catch (globalThis) { return USE }', '`globalThis`'],
  ['eval("var global" + "This"); return USE', '`eval`'],
  ['(eval)("var globalThis"); return USE', '`eval`'],
])('`%s` is left alone by every rewrite, with one warning', async (body, word) => {
  for (const use of USES) {
    const kept = `function f() { ${body.replace('USE', use)} }`;
    const { code, warnings } = rewrite(`${PRELUDE}${kept}\nasync function other() { await 0 }`);
    expect(code).toContain(kept);
    expect(code).not.toContain('async function other() { await 0 }');
    expect(await runInNewContext(`${code};f()`)).toBe(1);
    expect(warnings).toEqual([
      expect.stringMatching(`^pubscope: code at /app/main.js:3 is not traced, because .*${word}`),
    ]);
  }
});

test.each([
  'async function f() { await 0; with (all({ v: 1 })) return await v }',
  'async function f() { await 0; with (all({})) try { throw 1 } catch (e) { return e } }',
  'async function f() { function a() {} eval("var a = 1"); await 0; return a }',
])('`%s` is left whole', async (text) => {
  const { code } = rewrite(PRELUDE + text);
  expect(code).toContain(text);
  expect(await runInNewContext(`${code};f()`)).toBe(1);
});

test.each([
  'import globalThis from "a"',
  'import { globalThis } from "a"',
  'import * as globalThis from "a"',
  'export const globalThis = {}',
])('`%s` keeps the whole file', (head) => {
  const text = `${head};async function f() { await 0 }`;
  expect(rewrite(text).code).toBe(text);
});

test.each([
  'const root = globalThis, list = [globalThis], o = { globalThis }; use(globalThis, o.globalThis)',
  'const { globalThis: root, other = globalThis } = o; import { globalThis as g } from "a"',
  'declare const globalThis: any',
  'function other(globalThis) {}',
  '/*\nwith (care) */ list.with(0, 1); class A { with(a) {} }',
  'eval("require"); (0, eval)(text); o.eval(text)',
  'export {}; eval(text)',
])('`%s` keeps nothing from being rewritten', (head) => {
  const { code, warnings } = rewrite(`${head};async function f() { await 0 }`, '/app/main.ts');
  expect(code).toContain('asyncCall');
  expect(warnings).toEqual([]);
});

test('a script with its own `require` is not made to call it', () => {
  const start = (code: string) => transform('/app/a.js', code, {}, () => {}, [importStart(false)], [])?.code;
  expect(start('function require(name) {}')).toBeUndefined();
  expect(start('var globalThis; (function (require) {})(require)')).toContain('pubscope-start');
});
