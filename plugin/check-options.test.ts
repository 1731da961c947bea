import { expect, test } from 'vitest';
import { checkPluginOptions } from './check-options.ts';
import { setUpCall } from './set-up-module.ts';

test.each([
  [null, 'options must be an object'],
  [{ pannel: true }, 'options.pannel is not an option'],
  [{ exclude: 'mitt' }, 'options.exclude must be an array'],
  [{ configure: null }, 'options.configure must be an object'],
  [{ configure: { stackDepth: -1 } }, 'options.configure.stackDepth must be a whole number'],
  [{ configure: { limits: { depth: 0 } } }, 'options.configure.limits.depth must be'],
  [{ configure: { redact: { keys: 'iban' } } }, 'options.configure.redact.keys must be'],
  [{ configure: { redact: { custom: String } } }, 'options.configure.redact.custom is sent to the browser'],
])('%j is refused by name', (options, message) => {
  expect(() => checkPluginOptions(options)).toThrow(message);
});

test('patterns, functions and methods reach the browser', () => {
  const configure = {
    thin: undefined,
    ignore: ['a"\n</script>', /^b\/c$/i],
    redact: { custom: (value) => value + 1 },
    describe(value) {
      return value.id;
    },
  };
  // oxlint-disable-next-line typescript/no-implied-eval
  const sent = new Function('setUp', `return ${setUpCall({ configure })}`)((options) => options);
  expect(sent.ignore).toEqual(configure.ignore);
  expect([sent.redact.custom(1), sent.describe({ id: 7 })]).toEqual([2, 7]);
  expect(sent).not.toHaveProperty('thin');
});
