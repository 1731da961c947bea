import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFrame } from './parse-frame.ts';
import { unmapped } from './unmapped.ts';

const URLS = [
  'http://localhost:5173/src/App.tsx?t=1647602434195',
  'http://localhost/@fs/my app (copy)/é.js',
  'webpack-internal:///(app-pages-browser)/./src/page.tsx',
  'file:///C:/Program%20Files%20(x86)/a.mjs',
  'blob:http://localhost/0b1c',
];
const PATHS = ['/srv/my app (copy)/a.js', 'C:\\Program Files (x86)\\a.js', 'node:internal/timers'];

test.each([...URLS, ...PATHS])('V8 frames in %s', (url) => {
  const at = { url, line: 50, column: 19 };
  expect(parseFrame(`    at Cart.add [as push] (${url}:50:19)`)).toEqual({ name: 'Cart.add', ...at });
  expect(parseFrame(`    at async add (${url}:50:19)`)).toEqual({ name: 'add', ...at });
  expect(parseFrame(`    at new Cart (${url}:50:19)`)).toEqual({ name: 'Cart', ...at });
  expect(parseFrame(`    at Object.<anonymous> (${url}:50:19)`)).toEqual({ name: '', ...at });
  expect(parseFrame(`    at ${url}:50:19`)).toEqual({ name: '', ...at });
  expect(parseFrame(`    at async ${url}:50:19`)).toEqual({ name: '', ...at });
});

test.each(URLS)('Firefox and Safari frames in %s', (url) => {
  const at = { url, line: 50, column: 19 };
  expect(parseFrame(`add@${url}:50:19`)).toEqual({ name: 'add', ...at });
  expect(parseFrame(`async*add/<@${url}:50:19`)).toEqual({ name: 'add', ...at });
  expect(parseFrame(`module code@${url}:50:19`)).toEqual({ name: '', ...at });
  expect(parseFrame(`@${url}:50:19`)).toEqual({ name: '', ...at });
  expect(parseFrame(`${url}:50:19`)).toEqual({ name: '', ...at });
});

test.each([
  '    at add (eval at run (http://localhost/a.js:1:2), <anonymous>:3:4)',
  'add@http://localhost/a.js line 1 > eval:3:4',
])('evaluated code does not borrow the URL of its caller: %s', (text) => {
  expect(parseFrame(text)).toEqual({ name: 'add', url: '', line: 3, column: 4 });
});

test.each([
  ['Array.forEach', '    at Array.forEach (<anonymous>)'],
  ['Promise.all', '    at async Promise.all (index 0)'],
  ['forEach', 'forEach@[native code]'],
])('%s is native, and so library code', (name, text) => {
  expect(unmapped(parseFrame(text))).toEqual({
    name,
    file: '',
    line: 0,
    column: 0,
    mapped: false,
    library: true,
  });
});

test.each(['', 'Error: failed at 10:30', 'at last', `at ${'('.repeat(1e6)}:1:2`])(
  'line %# is no frame',
  (text) => {
    expect(parseFrame(text)).toBeNull();
  },
);

test('any text gives null or a whole position', () => {
  const piece = fc.constantFrom(
    'at ',
    ' (',
    ')',
    '@',
    ':',
    '1',
    'http://a/',
    'eval',
    '/<',
    '*',
    '[native code]',
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const frame = parseFrame(pieces.join(''));
      expect(frame === null || Number.isInteger(frame.line + frame.column)).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
