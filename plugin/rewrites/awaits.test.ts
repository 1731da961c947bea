import { transformSync } from 'esbuild';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { clearTrace, configure, TracedEvent } from '../../instrumentation/index.ts';
import { setUp } from '../../instrumentation/set-up.ts';
import { freshRecorder, recorded } from '../../instrumentation/testing/recorded.ts';
import { transform } from '../transform.ts';
import { judge, playProgram } from './awaits/testing/play-program.ts';
import { rewritten, variants } from './awaits/testing/random-program.ts';

const SEEDS = Number(process.env.SEEDS ?? 100);

freshRecorder();
beforeEach(() => {
  // It gets the browsers' mechanism.
  vi.stubGlobal('Deno', {});
  setUp({ thin: false, stackDepth: 0 });
});
afterEach(() => {
  configure({ followAsync: false });
  vi.unstubAllGlobals();
});

async function play(code: string) {
  clearTrace();
  const lines = await playProgram(code, TracedEvent);
  return { lines, ...judge(recorded()) };
}

test('random programs keep their order, and get the right cause or, where not rewritten, none', async () => {
  let right = 0;
  let missing = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { plain, whole, part } = variants(seed);
    configure({ followAsync: false });
    const { lines } = await play(plain);
    configure({ followAsync: true });
    const [ofPlain, ofWhole, ofPart] = [await play(plain), await play(whole), await play(part)];
    expect(ofPlain, `seed ${seed}`).toMatchObject({ lines, wrong: 0 });
    expect(ofPart, `seed ${seed}`).toMatchObject({ lines, wrong: 0 });
    expect(ofWhole, `seed ${seed}`).toMatchObject({ lines, wrong: 0, missing: 0 });
    right += ofWhole.right;
    missing += ofPlain.missing;
  }
  expect(right).toBeGreaterThan(missing);
  expect(missing).toBeGreaterThan(SEEDS * 10);
});

test('in Node, the same programs get their causes with no rewrite', async () => {
  configure({ followAsync: false });
  vi.unstubAllGlobals();
  configure({ followAsync: true });
  for (let seed = 0; seed < 20; seed++) {
    expect(await play(variants(seed).plain), `seed ${seed}`).toMatchObject({ wrong: 0, missing: 0 });
  }
});

test('a generator works for whoever asks for its next value, through yield* too', async () => {
  const code = `let asker;
    async function* inner() { for (;;) { await 0; mark(0, asker); yield } }
    async function* outer() { yield* inner() }
    const shared = outer();
    async function f0(w) { for (let i = 0; i < w * 30; i++) await 0; asker = w; await shared.next() }`;
  expect(await play(rewritten(code))).toMatchObject({ right: 3, wrong: 0, missing: 0 });
});

test('TypeScript and `await using` are rewritten before they are compiled', async () => {
  const code = `async function f0<T>(this: void, w: number): Promise<void> {
    'use strict'
    const key = (Symbol as any).asyncDispose ?? Symbol.for('Symbol.asyncDispose')
    await using outer = { [key]() {} }
    { await using inner = { [key]() {} } }
    mark(0, w)
    await (async <U,>(u?: U): Promise<void> => mark(await <number>1!, w))() satisfies void
  }`;
  const compiled = transformSync(rewritten(code, '/app/main.ts'), { loader: 'ts', target: 'es2022' }).code;
  expect(await play(compiled)).toMatchObject({ right: 6, wrong: 0, missing: 0 });
});

test.each([
  'async function f(){"use strict"\nawait 0;return this===undefined}',
  'async function f(){var a=1;function a(){};await 0;return a}',
  'async function f(){"use strict";function a(){return 1}function a(){return 2}return await a()}',
  'async function f(){const a=await function(){},b=async()=>await 0;return[a.name,b.name,f.name,f.length]}',
  'const f=async()=>({a:await(1,2)})// end',
  'async function f(){let a=1\nawait a\nreturn await await-a// end\n}',
  'async function f(){async function*g(){yield\n[1].map(String)\nreturn 1,2}const i=g();return[await i.next(),await i.next()]}',
  'async function f(){let n=0;if(n)for await(n of[1])n++\nelse for await(n of"ab")n+=await"c"\nreturn n}',
  'async function f(){try{for await(const a of 5);}catch(e){return e.name}}',
  'async function f(){class A{[await"k"]=1;static async m(){return await this.name}}return[new A,await A.m()]}',
])('%s gives the same result on the same lines, with and without the runtime', async (code) => {
  // oxlint-disable-next-line typescript/no-implied-eval
  const run = (text: string) => new Function(`${text}\nreturn f()`)();
  const expected = await run(code);
  expect(rewritten(code).split('\n')).toHaveLength(code.split('\n').length);
  expect(await run(rewritten(code))).toEqual(expected);
  Reflect.deleteProperty(globalThis, '__pubscope');
  expect(await run(rewritten(code))).toEqual(expected);
});

test('a dependency is rewritten once, and not at all with followAsync off', () => {
  const path = '/app/node_modules/a/index.js';
  const code = 'export const f = async () => await 0';
  const once = rewritten(code, path);
  expect(once).not.toBe(code);
  expect(rewritten(once, path)).toBe(once);
  expect(transform(path, code, { configure: { followAsync: false } }, () => {})).toBeUndefined();
});
