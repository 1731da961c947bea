import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TRACE } from './trace-schema.ts';

const $schema = 'http://json-schema.org/draft-07/schema#';
const schema = { $schema, title: 'Pubscope trace, version 1', ...TRACE.schema };
const sample = JSON.parse(readFileSync(new URL('../file/version-1.trace.json', import.meta.url), 'utf8'));

test('the published JSON Schema is that of the validator; `npm test -- trace-schema -u` writes it', async () => {
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../docs/trace.schema.json');
});

test('the JSON Schema and the validator agree on any change to a file', () => {
  const checks = [new Ajv().compile(schema), (json) => !TRACE.fault(json)];
  const verdicts = new Set();
  fc.assert(
    fc.property(
      fc.nat(900),
      fc.constantFrom(undefined, null, -1, 0, 1.5, 1e300, '', 'ok', true, [0], {}),
      (place, replacement) => {
        let seen = 0;
        const json = JSON.parse(
          JSON.stringify(sample, (key, value) => (key && seen++ === place ? replacement : value)),
        );
        const [first, ...others] = checks.map((check) => check(json));
        verdicts.add(first);
        expect(others).toEqual([first]);
      },
    ),
    { seed: 20_261_218, numRuns: 600 },
  );
  expect(verdicts.size).toBe(2);
});
