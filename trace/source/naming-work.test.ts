import { TreeCursor } from '@lezer/common';
import { parser } from '@lezer/javascript';
import { expect, test } from 'vitest';
import { SourceText } from './source-text.ts';

const repeat = (count, line, separator = '\n') =>
  Array.from({ length: count }, (_, n) => line(n)).join(separator);

/** The steps from one node to the next, and the characters that regular expressions pass, while `work` runs. */
function measure(work) {
  const counts = { steps: 0, characters: 0 };
  const undo = [];
  const wrap = (target, name, around) => {
    const descriptor = Object.getOwnPropertyDescriptor(target, name);
    const field = descriptor.get ? 'get' : 'value';
    function replacement(...args) {
      return around(() => descriptor[field].apply(this, args), this, args);
    }
    Object.defineProperty(target, name, { ...descriptor, [field]: replacement });
    undo.push(() => Object.defineProperty(target, name, descriptor));
  };
  const { topNode } = parser.parse('a');
  // Lezer has one class for large nodes and one for small ones, and exports neither.
  const prototypes = [topNode, topNode.firstChild.firstChild].map(Object.getPrototypeOf);
  for (const prototype of new Set([...prototypes, TreeCursor.prototype])) {
    wrap(prototype, 'nextSibling', (proceed) => (counts.steps++, proceed()));
  }
  wrap(RegExp.prototype, 'exec', (proceed, { lastIndex }, [text]) => {
    const match = proceed();
    counts.characters += (match ? match.index + match[0].length : text.length) - lastIndex;
    return match;
  });
  try {
    work();
  } finally {
    for (const restore of undo) restore();
  }
  return counts;
}

/** Describes each call of `on` and `emit`. */
function workOfNaming(code) {
  const positions = code
    .split('\n')
    .flatMap((line, at) => Array.from(line.matchAll(/\b(?:on|emit)\(/g), ({ index }) => [at + 1, index + 1]));
  const source = new SourceText(code, 'app.js');
  return measure(() => positions.forEach(([line, column]) => source.describe(line, column)));
}

const listener = (n) => `bus.on('e', (m) => { bus.emit('f', m + ${n}); });`;

test.each([
  ['listeners at the top level', (count) => repeat(count, listener)],
  ['listeners in one function', (count) => `function start() {\n${repeat(count, listener)}\n}`],
  ['listeners on one line', (count) => `${repeat(count, listener, ' ')}\n`],
  [
    'cases in one suite',
    (count) => `suite('s', () => {\n${repeat(count, (n) => `it('${n}', () => { ${listener(n)} });`)}\n});`,
  ],
  ['functions', (count) => repeat(count, (n) => `function f${n}() { ${listener(n)} }`)],
  ['named listeners', (count) => repeat(count, (n) => `const f${n} = () => {};\nbus.on('e', f${n});`)],
  [
    'functions in one declaration',
    (count) => `var ${repeat(count, (n) => `f${n} = () => { ${listener(n)} }`, ',\n')};`,
  ],
  ['methods of a class', (count) => `class A {\n${repeat(count, (n) => `m${n}() { ${listener(n)} }`)}\n}`],
  [
    'methods of an object',
    (count) => `define({\n${repeat(count, (n) => `m${n}() { ${listener(n)} },`)}\n});`,
  ],
  [
    'callers of methods',
    (count) => `class A { start() {\n${repeat(count, (n) => `bus.on('e', () => this.m${n}(1));`)}\n} }`,
  ],
  ['listeners in an effect', (count) => `useEffect(() => {\n${repeat(count, listener)}\n});`],
  [
    'listeners in a mounting hook',
    (count) => `class A { connectedCallback() {\n${repeat(count, listener)}\n} }`,
  ],
  [
    'uses of a long function',
    (count) =>
      `function f() {\n${repeat(count, () => 'n++;\nm++;\nk++;')}\n}\n${repeat(count, () => `bus.on('e', f);`)}`,
  ],
])('four times as many %s take about four times the work to name', (_, write) => {
  const [few, many] = [40, 160].map((count) => workOfNaming(write(count)));
  expect(many.steps / few.steps).toBeLessThan(5);
  expect(many.characters / few.characters).toBeLessThan(5);
});

test('each of many listeners for one event has its own number', () => {
  const source = new SourceText(`function start() {\n${repeat(100, listener)}\n}`, 'app.js');
  const names = [2, 3, 101].map((line) => source.describe(line, 5).handlerName);
  expect(names).toEqual(['start > on e', 'start > on e (2)', 'start > on e (100)']);
});
