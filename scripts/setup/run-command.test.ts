import { expect, test } from 'vitest';
import { runWithoutWarnings } from './run-command.mjs';

test('a script that warns fails with its warning, and a quiet one passes', () => {
  expect(() => runWithoutWarnings(['-e', '0'])).not.toThrow();
  expect(() => runWithoutWarnings(['-e', 'console.warn(6 * 7)'])).toThrow(/printed a warning:\n.*42/);
});

test('a script that fails keeps its own message', () => {
  expect(() => runWithoutWarnings(['-e', 'console.error(6 * 7); process.exit(3)'])).toThrow(
    /exit code 3\n.*42/,
  );
});
