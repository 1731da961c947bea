import { expect, test } from 'vitest';
import { highlightLines } from './highlight-lines.ts';

const styled = (lines, style) => lines.flat().flatMap((token) => (token.style === style ? [token.text] : []));
const texts = (lines) => lines.map((tokens) => tokens.map(({ text }) => text).join(''));

test('an excerpt with cut ends keeps its text, less the shared indentation', () => {
  const lines = highlightLines(
    ['    }', '', "    const a: T = f('<b>', 12); // why", '      if (a) {'],
    'a.ts',
  );
  expect(texts(lines)).toEqual(['}', '', "const a: T = f('<b>', 12); // why", '  if (a) {']);
  expect(styled(lines, 'code-keyword')).toEqual(['const', 'if']);
  expect(styled(lines, 'code-string')).toEqual(["'<b>'"]);
  expect(styled(lines, 'code-comment')).toEqual(['// why']);
});

test('an excerpt may begin inside a comment', () => {
  const lines = highlightLines([' * if new', ' */', 'return 1;'], 'a.js');
  expect(texts(lines)).toEqual([' * if new', ' */', 'return 1;']);
  expect(styled(lines, 'code-comment')).toEqual([' * if new', ' */']);
});

test('an excerpt may begin inside a class', () => {
  const lines = highlightLines(['', '  add(): void {', '    const order = { id: 1 };', '  }', '}'], 'a.ts');
  expect(texts(lines)[1]).toBe('  add(): void {');
  expect(styled(lines, 'code-keyword')).toContain('const');
});
