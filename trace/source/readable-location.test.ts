import { expect, test } from 'vitest';
import { pathOf, unescaped } from '../compare/stable-names.ts';
import { HomeHider } from '../export/hide-home.ts';
import { contextLabel } from '../store/context-label.ts';
import { fileName, readableLocation } from './readable-location.ts';
import { displayPath, parseUrl } from './source-path.ts';

test.each([
  ['file:///my%20app/caf%C3%A9%20100%25.js', '/my app/café 100%.js', 'café 100%.js'],
  ['file:///c%23/a%2520b.js?update=1', '/c#/a%20b.js?update=1', 'a%20b.js'],
  ['file:///C:/my%20app/a.js', 'C:/my app/a.js', 'a.js'],
  ['/my app/a%20b.cjs', '/my app/a%20b.cjs', 'a%20b.cjs'],
  ['http://h/my%20app/100%/%C3%A9.js?q=%20', 'http://h/my app/100%/é.js?q=%20', 'é.js'],
  ['http://h/c%23/a%FF.js', 'http://h/c%23/a%FF.js', 'a%FF.js'],
])('%s reads %s, and compares as the same file', (location, readable, name) => {
  expect(readableLocation(location)).toBe(readable);
  expect(fileName(readable)).toBe(name);
  expect(unescaped(pathOf(readable))).toBe(unescaped(pathOf(location)));
});

test('a source with a bare % in its name can be opened and read', () => {
  const url = parseUrl('../src/100%.ts', 'file:///shop/my%20app/out/a.js.map');
  expect(url.href).toBe('file:///shop/my%20app/src/100%25.ts');
  expect(displayPath('../src/100%.ts', url, 'file:///shop/')).toBe('my app/src/100%.ts');
});

test('a frame is named for its file', () => {
  expect(contextLabel({ kind: 'frame', url: 'http://h/caf%C3%A9%201.html' })).toBe('frame café 1.html');
});

test.each([
  ['/home/jo doe/shop 100%/a.js', '~/shop 100%/a.js'],
  ['C:\\Users\\Jo Doe\\a%20b.js', '~\\a%20b.js'],
  ['file:///Users/zoë doe/shop/', 'file:///~/shop/'],
  ['http://h/@fs/Users/jo doe/a.js', 'http://h/@fs/~/a.js'],
])('the home folder in %s is hidden whole', (location, hidden) => {
  expect(new HomeHider().location(location)).toBe(hidden);
});
