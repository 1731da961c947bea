import { expect, test } from 'vitest';
import { ParseError, SourceFile } from './source-file.ts';

test.for(['if (require.main !== module) return;', 'if (new.target) throw new Error();'])(
  'CommonJS may hold `%s` at its top level',
  (code) => {
    expect(new SourceFile('/app/cart.js', code).program.body).toMatchObject([{ type: 'IfStatement' }]);
  },
);

test('an ES module may not return at its top level', () => {
  expect(() => new SourceFile('/app/cart.ts', `import 'mitt'; return;`).program).toThrow(ParseError);
});
