import { buildSync, transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { isOwnSource } from './own-source.ts';

const PLAIN = `// src/cart.js
import { bus } from './bus.js';
export function add(item) {
  bus.emit('added', item);
}
`;
const bundled = (format) =>
  buildSync({
    stdin: { contents: `import mitt from 'mitt'; mitt().emit('a');`, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    format,
  }).outputFiles[0].text;
const judge = (url, text) => isOwnSource(url, { url, text });

test.each([
  ['/srv/shop/cart.cjs', PLAIN],
  ['C:\\shop\\cart.js', PLAIN],
  ['file:///srv/shop/cart.ts', PLAIN],
  ['http://localhost/assets/order-tracking.js?v=2', PLAIN],
  ['http://localhost/logo.js', `${PLAIN}const logo = '${'A'.repeat(5000)}';\n`],
  ['http://localhost/chain.js', `${PLAIN}items${'.map((item) => item.next)'.repeat(6)};\n`],
])('%s is its own source', (url, text) => expect(judge(url, text)).toBe(true));

test.each([
  ['a bundle of ES modules', '/srv/app.js', bundled('esm')],
  ['a bundle in a function', 'http://localhost/app.js', bundled('iife')],
  ['a module compiled to CommonJS', '/srv/app.js', transformSync(PLAIN, { format: 'cjs' }).code],
  ['a small minified script', '/srv/app.js', transformSync(PLAIN, { minify: true }).code],
  ['a script with a minified part', '/srv/app.js', PLAIN + 'a(function(){b()});'.repeat(40)],
  ['a hashed name', 'http://localhost/assets/index-BxY3_a9z.js', PLAIN],
  ['an output folder', 'file:///srv/dist/cart.js', PLAIN],
  ['TypeScript that a browser ran', 'http://localhost/cart.ts?t=1', PLAIN],
  ['an evaluated module', 'webpack://shop/./cart.js', PLAIN],
])('%s is not', (_, url, text) => expect(judge(url, text)).toBe(false));
