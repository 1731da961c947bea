import { expect, test } from 'vitest';
import { TracedEvent } from '../index.ts';
import { captured, freshRecorder } from '../testing/recorded.ts';
import * as table from '../testing/secret-table.ts';
import { redactText } from './redact-text.ts';
import { compileRules } from './rules.ts';

freshRecorder();

const shown = (payload) => JSON.stringify(captured(payload));
const placings = (key, value) => [
  { [key]: value },
  new Map([[key, value]]),
  [key, value],
  { name: key, value },
  JSON.stringify({ [key]: value }),
  JSON.stringify({ value, name: key }),
  `a=1&${key}=${value}`,
];

test('tokens are hidden, alone and in a sentence', () => {
  const leaks = (token) => shown([token, `sent "${token}" twice`]).includes(token.slice(-12));
  expect(table.TOKENS.filter(leaks)).toEqual([]);
});

test('texts that only resemble secrets stay', () => {
  expect(table.HARMLESS_TEXTS.map((text) => captured(text))).toEqual(table.HARMLESS_TEXTS);
});

test.each([
  ['sure', table.SURE_KEYS, 'plainword'],
  ['doubtful', table.DOUBTFUL_KEYS, table.OPAQUE],
])('%s keys hide a secret wherever they name it', (_, keys, secret) => {
  const payloads = keys.flatMap((key) => placings(key, secret).slice(0, key.includes(':') ? 4 : undefined));
  expect(payloads.map(shown).filter((copy) => copy.includes(secret))).toEqual([]);
});

test.each([
  ['doubtful', table.DOUBTFUL_KEYS, 'required'],
  ['harmless', table.HARMLESS_KEYS, table.OPAQUE],
])('%s keys leave a harmless value', (_, keys, value) => {
  // As a URL's parameters, `auth`, `sid` and `session` hide anything.
  const payloads = keys.flatMap((key) => placings(key, value).slice(0, key.includes(':') ? 4 : -1));
  expect(payloads.map(shown).filter((copy) => !copy.includes(value))).toEqual([]);
});

test('the value decides where the key cannot', () => {
  const both = (fields) => [fields, JSON.stringify(fields)];
  const secrets = table.SECRET_FIELDS.flatMap(both);
  expect(secrets.filter((payload) => !/redacted/i.test(shown(payload)))).toEqual([]);
  const harmless = table.HARMLESS_FIELDS.flatMap(both);
  expect(harmless.map((payload) => captured(payload))).toEqual(harmless);
});

test('a secret inside an object that is left is still hidden', () => {
  const payload = { auth: { user: 'ann', pass: 'plainword' } };
  for (const copy of [shown(payload), shown(JSON.stringify(payload))]) {
    expect(copy).toContain('ann');
    expect(copy).not.toContain('plainword');
  }
});

test.each(['session:start', 'auth.login', 'AuthChanged', 'cookie:consent'])('%s leaves a bare id', (name) => {
  class Named extends TracedEvent<unknown> {
    static eventName = name;
  }
  expect(captured('user-8f3a21', Named)).toBe('user-8f3a21');
});

test("a text once found harmless is still cut, and still meets the app's rules", () => {
  const rules = [compileRules({ patterns: [/\d+/] }, 'redact')];
  expect(redactText('order:42', 99)).toBe('order:42');
  expect(redactText('order:42', 5)).toBe('order');
  expect(redactText('order:42', 99, rules)).toBe('order:[redacted:redact.patterns]');
});
