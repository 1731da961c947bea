import type { Library } from '../library.ts';

export const mitt: Library = {
  packages: ['mitt'],
  mark: '.slice()',
  method: 'emit',
  body: /\.get\([^]*\.slice\(\)[^]*\.get\(["'`]\*/,
};
