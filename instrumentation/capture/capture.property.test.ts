import fc from 'fast-check';
import { expect, test } from 'vitest';
import { configure } from '../index.ts';
import { recorder } from '../recorder/recorder.ts';
import { captured, freshRecorder } from '../testing/recorded.ts';
import { capturePayload as captureWith } from './capture-payload.ts';

freshRecorder();

const capturePayload = (args, event) => captureWith(args, event, recorder.settings);

const seed = 20_261_218;

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.constantFrom('$type', '__proto__', 'token', 'value', 'name'),
  fc
    .tuple(fc.constantFrom('\0', 'a@b.cc ', '"', 'x'), fc.nat(3000))
    .map(([unit, count]) => unit.repeat(count)),
);

const anything = fc.anything({
  key: text,
  values: [
    text,
    fc.double(),
    fc.boolean(),
    fc.constantFrom(null, undefined, Symbol('s'), () => {}, /x/, new Error('e'), new Blob([])),
  ],
  maxDepth: 5,
  maxKeys: 8,
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withNullPrototype: true,
  withSparseArray: true,
  withTypedArray: true,
});

const limits = fc.record({
  depth: fc.integer({ min: 1, max: 10 }),
  breadth: fc.integer({ min: 1, max: 20 }),
  stringLength: fc.integer({ min: 1, max: 2000 }),
  payloadSize: fc.integer({ min: 1000, max: 5000 }),
});

test('any value is captured within its budget, and survives JSON', () => {
  fc.assert(
    fc.property(fc.array(anything, { maxLength: 12 }), limits, (values, chosen) => {
      configure({ limits: chosen });
      values.push(values);
      const { value } = capturePayload([values], 'event');
      expect(JSON.stringify(value).length).toBeLessThanOrEqual(chosen.payloadSize);
      expect(JSON.stringify(capturePayload(values, 'event').value).length).toBeLessThanOrEqual(
        chosen.payloadSize,
      );
      expect(captured(values)).toEqual(value);
    }),
    { seed, numRuns: 400, endOnFailure: true },
  );
});

test('harmless JSON is captured as itself', () => {
  const word = fc.stringMatching(/^[b-h $]{0,8}$/);
  const json = fc.anything({
    key: word,
    values: [word, fc.integer(), fc.boolean(), fc.constant(null)],
    maxDepth: 3,
  });
  fc.assert(
    fc.property(json, (value) => void expect(captured(value)).toEqual(value)),
    { seed, numRuns: 200 },
  );
});
