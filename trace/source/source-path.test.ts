import { expect, test } from 'vitest';
import { displayPath, parseUrl, scriptUrlOf } from './source-path.ts';

const WEB = 'http://localhost/';
const PROJECT = 'file:///home/ada/shop/';

test.each([
  ['src/cart.ts', 'cart.ts?t=1', 'http://localhost/src/cart.ts', WEB],
  ['home/page/cart.ts', 'cart.ts', 'http://localhost/home/page/cart.ts', WEB],
  ['src/mön (1).ts', '../../src/mön (1).ts', 'http://localhost/a/b/assets/x.js.map', WEB],
  ['src/cart.ts', 'webpack://_N_E/(app-pages-browser)/./src/cart.ts', WEB, WEB],
  [
    'node_modules/mitt/a.js',
    '../../.pnpm/m/node_modules/mitt/a.js',
    `${WEB}node_modules/.vite/deps/x.js`,
    WEB,
  ],
  ['src/cart.ts', '../src/cart.ts', `${PROJECT}dist/x.js.map`, PROJECT],
  ['lib/cart.ts', '/home/ada/lib/cart.ts', `${PROJECT}x.js`, PROJECT],
  ['lib/cart.ts', 'file:///C:/Users/ada/lib/cart.ts', WEB, WEB],
])('%s is the file for %s', (file, written, mapUrl, pageUrl) => {
  expect(displayPath(written, parseUrl(written, mapUrl), pageUrl)).toBe(file);
});

test.each([
  ['/srv/100% #1?/a.js', 'file:///srv/100%25%20%231%3F/a.js'],
  ['C:\\My App\\a.js', 'file:///C:/My%20App/a.js'],
])('the path %s becomes a URL', (path, url) => {
  expect(scriptUrlOf(path, PROJECT).href).toBe(url);
});
