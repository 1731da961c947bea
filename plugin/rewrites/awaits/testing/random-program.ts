/**
 * Random asynchronous programs that carry their own oracle: `w` is passed by hand to all that a delivery starts, and
 * is that delivery's number. It is negative where no cause is promised, though a wrong one is still forbidden.
 */
import { transform } from '../../../transform.ts';

const FUNCTIONS = 6;
const isGenerator = (index: number): boolean => index % 2 === 1;

function seeded(seed: number): (below: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

/** The texts of `f0` to `f5`, each of which calls only later ones. */
export function randomProgram(seed: number, { hasUsing = false } = {}): string[] {
  const random = seeded(seed);
  const pick = (choices: (() => string)[]): string => choices[random(choices.length)]!();
  let labels = 0;
  const mark = (): string => `mark(${labels++},w)`;

  function block(index: number, depth: number, canYield: boolean): string {
    const inner = (): string => block(index, depth - 1, canYield);
    const callback = (): string =>
      pick([
        () => `()=>{${mark()}}`,
        () => `()=>{(async()=>{${block(index, depth - 1, false)}})().catch(log)}`,
      ]);
    const later = (wantsGenerator: boolean, who = 'w'): string | undefined => {
      const callee = index + 1 + random(3);
      return callee < FUNCTIONS && isGenerator(callee) === wantsGenerator ? `f${callee}(${who})` : undefined;
    };
    const value = (): string =>
      pick([
        () => '1',
        () => 'gate',
        () => 'Promise.resolve(2)',
        () => '{then(go){go(3)}}',
        () => 'new Promise(later)',
        () => (random(3) === 0 ? 'Promise.reject("no")' : '4'),
        () => later(false) ?? '5',
      ]);
    const iterable = (): string => later(true) ?? pick([() => '[1,gate]', () => 'ticks()']);
    const simple = [
      mark,
      () => `log(await(${value()}))`,
      () => `log([await ${value()},${mark()},await ${value()}])`,
      () => `${later(false) ?? 'gate'}.catch(log)`,
      () => pick([() => `return ${value()}`, () => 'throw "thrown"', mark, mark, mark]),
      // Requests that queue up are served from a microtask.
      () =>
        `{const g=${later(true, 'unsure(w)') ?? 'ticks()'};for(const _ of [1,2,3])g.next().then(log,log)}`,
      ...(canYield ? [() => `log(yield ${value()})`, () => 'yield', () => `log(yield*${iterable()})`] : []),
    ];
    // A generator that is closed goes on from a microtask.
    const last = (): string => (canYield ? `const w=unsure(own);${inner()}` : inner());
    const nested = [
      () => `try{${inner()}}catch(e){log(e);${inner()}}`,
      () => `try{${inner()}}finally{${last()}}`,
      () => `for await(const v of ${iterable()}){log(v);${inner()};${pick([() => 'break', mark])}}`,
      () => {
        const label = `l${labels++}`;
        return `${label}:for await(const a of ${iterable()})for await(const b of ${iterable()}){${mark()};continue ${label}}`;
      },
      () =>
        `${pick([() => 'later', () => 'queueMicrotask', () => 'gate.then', () => 'gate.finally'])}(${callback()})`,
      () => `Promise.reject(6).catch(${callback()})`,
      () => `start((w)=>{(async(own)=>{${block(index, depth - 1, false)}})(w).catch(log)})`,
      ...(hasUsing
        ? [() => `{await using r={async [Symbol.asyncDispose](){log("disposed")}};${inner()}}`]
        : []),
    ];
    const choices = depth > 0 ? [...simple, ...nested] : simple;
    return Array.from({ length: 1 + random(3) }, () => `${pick(choices)};${mark()}`).join(';');
  }

  return Array.from({ length: FUNCTIONS }, (_, index) => {
    const star = isGenerator(index) ? '*' : '';
    return `async function${star} f${index}(w){const own=w;${block(index, 2, isGenerator(index))}}`;
  });
}

export const rewritten = (code: string, path = '/app/main.js'): string =>
  transform(path, code, {}, (warning) => {
    throw new Error(warning);
  })?.code ?? code;

/** A program as it is, wholly rewritten, and with some of its functions rewritten. */
export function variants(seed: number, options?: { hasUsing: boolean }) {
  const functions = randomProgram(seed, options);
  const random = seeded(-seed - 2);
  return {
    plain: functions.join('\n'),
    whole: rewritten(functions.join('\n')),
    part: functions.map((text) => (random(2) === 0 ? text : rewritten(text))).join('\n'),
  };
}
