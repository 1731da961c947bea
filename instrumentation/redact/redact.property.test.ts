import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exportTrace } from '../export/index.ts';
import { clearTrace, configure, TracedEvent } from '../index.ts';
import { freshRecorder, wireText } from '../testing/recorded.ts';
import { mayHoldSecret, redactText } from './redact-text.ts';
import { TOKENS } from '../testing/secret-table.ts';
import { SECRET_KEYS, SECRET_TEXTS, SPELLINGS } from '../testing/secrets.ts';

freshRecorder();

const seed = 20_261_218;
const PASSWORD = 'Vb4Nq8Tz6Wk';

const keyedSecret = fc
  .tuple(
    fc.constantFrom(...SECRET_KEYS),
    fc.constantFrom(...SPELLINGS),
    fc.constantFrom(
      (key) => ({ [key]: PASSWORD }),
      (key) => ({ [key]: [PASSWORD] }),
      (key) => [[key, PASSWORD]],
      (key) => ({ name: key, value: PASSWORD }),
      (key) => ({ value: PASSWORD, key }),
      (key) => `a=1&${key}=${PASSWORD}`,
      (key) => `${key}: ${PASSWORD}`,
    ),
  )
  .map(([name, spell, place]) => ({ value: place(spell(name.split(' '))), secret: PASSWORD }));

const valueSecret = fc.constantFrom(...SECRET_TEXTS).map(({ text: value, secret }) => ({ value, secret }));

const asText = (value) => (typeof value === 'string' ? value : JSON.stringify(value));

const wrapping = fc.oneof(
  fc.constantFrom(
    (value) => ({ inner: value }),
    (value) => [0, value],
    (value) => JSON.stringify({ body: value }),
    (value) => new Map([['k', value]]),
    (value) => new Map([[value, 1]]),
    (value) => new Set([value]),
    (value) => new Error('failed', { cause: value }),
    (value) => new Error(`Request failed with ${asText(value)}`),
    (value) => new CustomEvent('x', { detail: value }),
    (value) => ({ [asText(value)]: 1 }),
    (value) => new URL(`http://localhost/?q=${encodeURIComponent(asText(value))}`),
    (value) => new URLSearchParams({ q: asText(value) }),
  ),
  fc.nat(1100).map((length) => (value) => `${'. '.repeat(length >> 1)}${asText(value)} .`),
);

test('a planted secret is neither on the wire nor in the export', async () => {
  configure({ stackDepth: 0 });
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(keyedSecret, valueSecret),
      fc.array(wrapping, { maxLength: 3 }),
      async ({ value, secret }, wrappings) => {
        const payload = wrappings.reduce((inner, wrap) => wrap(inner), value);
        clearTrace();
        const event = new (class extends TracedEvent<unknown> {
          static eventName = typeof value === 'string' ? value : 'planted';
        })();
        const token = event.subscribe(() => {
          throw payload;
        });
        expect(() => event.publish(payload)).toThrow(expect.anything());
        token.dispose();
        const trace = await exportTrace();
        expect(trace.publishes).toHaveLength(1);
        const seen = wireText().join() + JSON.stringify(trace);
        for (const part of [secret.slice(0, 9), secret.slice(-9)])
          expect(seen, JSON.stringify(trace.publishes)).not.toContain(part);
      },
    ),
    { seed, numRuns: 1500, endOnFailure: true },
  );
});

test('text that the quick check passes needs neither redaction nor escapes', () => {
  const secrets = [...SECRET_TEXTS.map(({ text }) => text), ...TOKENS];
  const pieces = secrets.flatMap((text) => [text, text.slice(0, 14), ...text.split(/\b/)]);
  const piece = fc.oneof(
    fc.constantFrom(...pieces),
    fc.constantFrom('Bearer', 'basic', 'YTpi', 'abcdef', 'token', 'KEY', '-----BEGIN ', ...' +,.-/'),
    fc.string({ unit: 'binary', maxLength: 1 }),
  );
  const texts = fc
    .sample(fc.tuple(fc.array(piece, { maxLength: 4 }), fc.constantFrom('', ' ', '+')), {
      seed,
      numRuns: 30_000,
    })
    .map(([parts, glue]) => parts.join(glue));
  const passed = texts.filter((text) => !mayHoldSecret(text));
  expect(passed.length).toBeGreaterThan(5000);
  expect(passed.filter((text) => JSON.stringify(redactText(text, 9000)) !== `"${text}"`)).toEqual([]);
});

const evenly = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns, unbiased: true }).map(String);
const changed = (texts) => texts.filter((text) => redactText(text, 200) !== text);
const digits = (length) => fc.bigInt(10n ** BigInt(length - 1), 10n ** BigInt(length) - 1n);

test('UUIDs, timestamps, hashes and ids that are not as long as a card number stay intact', () => {
  const milliseconds = fc.integer({ min: 1e12, max: 2.1e12 });
  const kinds = [
    fc.uuid(),
    fc.uuid().map((id) => id.toUpperCase()),
    fc.tuple(...[8, 4, 4, 4, 12].map(digits)).map((groups) => groups.join('-')),
    milliseconds,
    milliseconds.map((time) => time * 1000 + (time % 997)),
    milliseconds.map((time) => new Date(time).toISOString()),
    milliseconds.map((time) => new Date(time).toISOString().replace(/\D/g, '').slice(0, 14)),
    ...[96n, 160n, 256n].map((bits) => fc.bigInt(0n, 2n ** bits).map((hash) => hash.toString(16))),
    ...[9, 12, 13, 17, 18, 19].map(digits),
  ];
  expect(changed(kinds.flatMap((kind) => evenly(kind, 1000)))).toEqual([]);
});

// One number in ten passes the Luhn check, and this many of the 90 first pairs of digits are an issuer's.
test.each([
  [14, 4],
  [15, 2],
  [16, 25],
])('random ids of %i digits are taken for cards no more often than chance has it', (length, prefixes) => {
  const share = changed(evenly(digits(length), 20_000)).length / 20_000;
  expect(Math.abs(share - prefixes / 900)).toBeLessThan(0.003);
});
