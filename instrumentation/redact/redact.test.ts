import { describe, expect, test } from 'vitest';
import { TracedEvent } from '../index.ts';
import { captured, freshRecorder, recorded, wireText } from '../testing/recorded.ts';
import { SECRET_KEYS, SECRET_TEXTS, SPELLINGS } from '../testing/secrets.ts';
import { redactText, redactUrl } from './redact-text.ts';

freshRecorder();

const hidden = (rule) => ({ $type: 'Redacted', rule });

describe('by key', () => {
  test.each(SECRET_KEYS)('%s, in any spelling', (name) => {
    const keys = SPELLINGS.map((spell) => spell(name.split(' ')));
    const copy = captured(Object.fromEntries(keys.map((key) => [key, { any: 'value' }])));
    expect(keys.filter((key) => copy[key].$type !== 'Redacted')).toEqual([]);
  });

  test('harmless keys stay', () => {
    const keys = [
      'author',
      'authorName',
      'tokenizer',
      'passenger',
      'secretary',
      'className',
      'compass',
      'keyCode',
      'key',
      'code',
      'cardNote',
      'sessionCount',
      'footprint',
      'isSnake',
      'maxTokens',
      'max_output_tokens',
      'promptTokens',
      'tokenCount',
      'token_type',
      'passwordLength',
      'sessionIdle',
    ];
    const payload = Object.fromEntries(keys.map((key) => [key, 'plain']));
    expect(captured(payload)).toEqual(payload);
  });

  test('whether there was a secret still shows', () => {
    const payload = { hasPassword: true, token: null, password: '' };
    expect(captured(payload)).toEqual(payload);
  });
});

describe('by value', () => {
  test.each(SECRET_TEXTS)('$rule in $text', ({ rule, text, secret }) => {
    const copy = captured(`see ${text} for more`);
    expect(copy).toContain(`[redacted:${rule}]`);
    expect(copy).not.toContain(secret);
    expect(copy).toMatch(/^see .* for more$/s);
  });

  test('a card number held as a number', () => {
    expect(captured([4111111111111111, 4111111111111111n])).toEqual([
      hidden('card-number'),
      { $type: 'BigInt', value: '[redacted:card-number]' },
    ]);
  });

  test('timestamps, ids, UUIDs and plain words stay', () => {
    const timestamps = Array.from({ length: 40 }, (_, step) => 1_797_000_000_000 + step);
    const payload = [
      ...timestamps,
      ...timestamps.map(String),
      1797000000000123,
      '1541815603606036480',
      '41111111-1111-1111-8111-111111111111',
      'abcdefab-cdef-4111-1111-111111111111',
      '0.4111111111111111',
      '4111111111111112',
      '2026-12-18T21:08:11.204Z',
      'http://localhost:5173/@fs/logo@2x.png?page=2&sort=name#top',
      'react@18.2.0',
      'https://token.example.com:8443/a+b?q=100%25',
      'at /src/token.ts:12:3',
      '4006381333932',
      'Basic subscription',
      'the bearer of news',
      'npm_config_cache',
      '{"author":"x","tokens_used":null}',
    ];
    expect(captured(payload)).toEqual(payload);
  });
});

describe('wherever it is', () => {
  const S = 'Zq7Xw9';
  const form = new FormData();
  form.append('password', S);

  test.each([
    ['nested', { a: [{ b: new Set([{ password: S }]) }] }],
    ['a Map', new Map([['apiKey', S]])],
    ['a Map with symbols', new Map([[Symbol('token'), S]])],
    ['headers', new Headers({ Authorization: S })],
    ['form data', form],
    ['search parameters', new URLSearchParams({ password: `${S} ${S}` })],
    ['a URL', new URL(`http://me:${S}@localhost/#id_token=${S}`)],
    ['a password with an @ in a URL', `ftp://me:a@${S}@localhost/`],
    [
      'a name and value',
      [
        { name: 'password', value: S },
        { newValue: S, field: 'cvv' },
      ],
    ],
    ['a tuple', [['Cookie', S]]],
    ['a flat list', ['Accept', 'x', 'Authorization', S]],
    [
      'JSON',
      JSON.stringify({ password: `a"b\\${S}`, cvv: 12345, credentials: { user: S } }).replace('12345', S),
    ],
    ['JSON in JSON', JSON.stringify({ body: JSON.stringify({ token: `"${S}\\`, password: S }) })],
    ['indented JSON', JSON.stringify({ 'card number': S, list: [['token', S]] }, null, 4)],
    [
      'a pair in JSON',
      JSON.stringify([
        { name: 'password', value: S },
        { value: S, key: 'token' },
      ]),
    ],
    ['JSON that was cut off', `Unexpected end: {"password":"${S} ${S}`],
    ['a query string', `user=me&user[password]=${S}&user%5Btoken%5D=${S}`],
    ['a query inside a query', `/login?next=${encodeURIComponent(`/cb?a=1&token=${S}&to=${S}@example.com`)}`],
    ['encoded JSON in a query', `/go?state=${encodeURIComponent(JSON.stringify({ password: S }))}`],
    ['a form-encoded header', `h=Bearer+${S}${S}`],
    ['a first parameter', new URLSearchParams({ code: S })],
    ['JSON with escaped punctuation', `{"url":"/cb?a=1\\u0026sig\\u003d${S}"}`],
    ['a line inside JSON', JSON.stringify({ log: `sent\nBearer ${S}` })],
    ['a flat list in JSON', JSON.stringify(['Accept', 'x', 'Authorization', S])],
    ['header lines', `Accept: x\r\nCookie: a=1; b=${S}\r\nAPI key: ${S}`],
    ['an inspected object', `{ password: '${S} ${S}' }`],
    ['an error', new Error(`token=${S}`, { cause: { password: S } })],
    ['a key', { [`${S}@example.com`]: 1 }],
    ['a name', [Symbol(`token=${S}`), new File([], `${S}@example.com`), new RegExp(`token=${S}`)]],
  ])('%s', (_, payload) => {
    expect(JSON.stringify(captured(payload))).toMatch(/redacted/i);
    expect(wireText().join()).not.toContain(S);
  });

  test('the text around a secret stays', () => {
    expect(captured('{"user":"me","password":"a\\"b","at":1797000000000}')).toBe(
      '{"user":"me","password":"[redacted:key:password]","at":1797000000000}',
    );
    expect(captured('?s=%7B%22cvv%22%3A%22a+b%22%2C%22n%22%3A1%7D&b=2')).toBe(
      '?s=%7B%22cvv%22%3A%22[redacted:key:cvv]%22%2C%22n%22%3A1%7D&b=2',
    );
    expect(captured('2026 4111 1111 1111 1111')).toBe('2026 [redacted:card-number]');
    expect(captured('a=1&token=abc&b=2')).toBe('a=1&token=[redacted:key:token]&b=2');
  });

  test('two keys that redact alike keep both values', () => {
    expect(captured({ 'a@example.com': 1, 'b@example.com': 2 })).toEqual({
      '[redacted:email]': 1,
      '[redacted:email] (2)': 2,
    });
  });

  test("an event's name and a subscriber's, where a topic is not a secret", () => {
    for (const eventName of [`user:${S}@example.com:saved`, `token:${S}`, 'token:expired']) {
      const event = new (class extends TracedEvent<unknown> {
        static eventName = eventName;
      })();
      event.subscribe(() => {}, { name: `for ${S}@example.com` });
      event.publish({});
    }
    expect(recorded().publishes.map(({ event }) => event)).toEqual([
      'user:[redacted:email]:saved',
      'token:[redacted:key:token]',
      'token:expired',
    ]);
    expect(wireText().join()).not.toContain(S);
  });

  test("a script's URL stays fit for fetching, unless it holds a secret", () => {
    const file = 'http://token.test:8080/@fs/chart@next.min.js?v=1a2b&t=1797000000000';
    expect(redactUrl(file, 500)).toBe(file);
    for (const { text, secret } of SECRET_TEXTS)
      for (const start of ['/reset/', '/app.js?q=', '/#'])
        expect(redactUrl(`http://localhost${start}${encodeURIComponent(text)}`, 900)).not.toContain(
          encodeURIComponent(secret).slice(-9),
        );
  });

  test("an error's stack, which keeps the message that the error began with", () => {
    const error = new Error(`no user\n    at ${S}@example.com\n    at /cb?token=${S}:1:2`);
    expect(error.stack).toContain(S);
    error.message = 'failed';
    const event = new (class Failing extends TracedEvent {})();
    event.subscribe(() => {
      throw error;
    });
    expect(() => event.publish()).toThrow(error);
    expect(wireText().join()).toContain('failed');
    expect(wireText().join()).not.toContain(S);
  });

  test('a bare value that its event names', () => {
    class PasswordTypedEvent extends TracedEvent<unknown> {}
    expect(captured(S, PasswordTypedEvent)).toEqual(hidden('key:password'));
    expect(captured({ length: 6 }, PasswordTypedEvent)).toEqual({ length: 6 });
  });

  test.each(SECRET_TEXTS)('no cut through $text leaves part of it', ({ text, secret }) => {
    const whole = `<< ${text} >>`;
    const start = whole.indexOf(secret);
    for (let room = start + 1; room < whole.length; room++) {
      expect(whole.slice(0, start + 1).startsWith(redactText(whole, room).split('[redacted:')[0])).toBe(true);
      expect(redactText(whole, room)).toContain('[redacted:');
    }
  });

  test.each([
    `eyJhbGciOi${'Q'.repeat(9000)}.b.c`,
    `http://me:${'Q'.repeat(9000)}@localhost`,
    `-----BEGIN KEY-----${'Q'.repeat(9000)}`,
    `{"token":"${'Q'.repeat(9000)}"}`,
  ])('a secret that runs on far past the cut (%#)', (text) => {
    expect(captured(text).value).not.toContain('Q');
  });
});
