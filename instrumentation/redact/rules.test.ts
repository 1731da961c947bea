import { describe, expect, test } from 'vitest';
import { configure, TracedEvent } from '../index.ts';
import { captured, freshRecorder, recorded, wireText } from '../testing/recorded.ts';

freshRecorder();

const hidden = (rule) => ({ $type: 'Redacted', rule });

describe("the app's own rules", () => {
  const payload = {
    user: { name: 'N', IBAN_code: 'I', tokenIndex: 3, tags: ['t'] },
    lines: [{ note: 'acct-42', sku: 1 }],
  };

  test('keys, paths and patterns add to the built-in ones', () => {
    configure({ redact: { keys: ['ibanCode', /^tag/g], paths: ['lines.*.sku'], patterns: [/acct-\d+/] } });
    expect(captured(payload)).toEqual({
      user: {
        name: 'N',
        IBAN_code: hidden('redact.keys'),
        tokenIndex: hidden('key:token'),
        tags: hidden('redact.keys'),
      },
      lines: [{ note: '[redacted:redact.patterns]', sku: hidden('redact.paths') }],
    });
    expect(captured('?iban_code=I')).toBe('?iban_code=[redacted:redact.keys]');
    expect(JSON.stringify(recorded().contexts[0].redaction)).not.toContain('acct');
  });

  test('a function hides what it accepts, and what it throws on', () => {
    configure({
      redact: {
        custom(value, path) {
          if (path.join('.') === 'lines.0') throw new Error('bug');
          return value === 'N';
        },
      },
    });
    expect(captured(payload)).toMatchObject({
      user: { name: hidden('redact.custom'), tags: ['t'] },
      lines: [hidden('redact.custom threw')],
    });
  });

  test('an exempt key is kept, and its text is still searched', () => {
    configure({ redact: { except: ['token_index', 'token', 'code'] } });
    expect(captured({ url: '/?code=DE', tokenIndex: 3, token: 'me@example.com' })).toEqual({
      url: '/?code=DE',
      tokenIndex: 3,
      token: '[redacted:email]',
    });
  });

  test('an allow-list keeps only what it names', () => {
    configure({ redact: { allow: ['user.tags', 'sku', 'tokenIndex'] } });
    const not = hidden('redact.allow');
    expect(captured({ ...payload, at: new URL('http://localhost/') })).toEqual({
      user: { name: not, IBAN_code: not, tokenIndex: hidden('key:token'), tags: ['t'] },
      lines: [{ note: not, sku: 1 }],
      at: not,
    });
    expect(
      captured(
        new Map([
          ['sku', 1],
          ['private name', 2],
        ]),
      ).entries,
    ).toEqual([
      ['sku', 1],
      [not, not],
    ]);
  });

  test('payloads can be dropped', () => {
    configure({ redact: { payloads: false } });
    expect(captured(payload)).toEqual(hidden('redact.payloads'));
  });

  test("an event class's rules hold for it and its subclasses alone", () => {
    configure({ redact: { keys: ['a'] } });
    class Strict extends TracedEvent<unknown> {
      static redact = { keys: ['b'] };
    }
    expect(captured({ a: 1, b: 2 }, class extends Strict {})).toEqual({
      a: hidden('redact.keys'),
      b: hidden('redact.keys'),
    });
    expect(captured({ b: 2 })).toEqual({ b: 2 });
  });

  test("an event class's bad rule is named", () => {
    class Wrong extends TracedEvent {
      static redact = { key: ['b'] };
    }
    expect(() => new Wrong()).toThrow('Wrong.redact.key is not an option');
  });

  test('a function that publishes does not come back to itself', () => {
    const log = new (class Log extends TracedEvent<unknown> {})();
    let calls = 0;
    configure({ redact: { custom: () => void (calls++, log.publish('inside')) } });
    log.publish('outside');
    expect(calls).toBe(1);
    expect(recorded()).toMatchObject({ dropped: 1, publishes: [{ payload: 'outside' }] });
  });

  test('a function that publishes leaves the copy of a thrown value whole', () => {
    const log = new (class Log extends TracedEvent<unknown> {})();
    class Failing extends TracedEvent {
      static redact = { paths: ['a.b'], custom: (value) => void (value === 1 && log.publish('inside')) };
    }
    const event = new Failing();
    const thrown = { a: { first: 1, b: 'hidden' } };
    event.subscribe(() => {
      throw thrown;
    });
    expect(() => event.publish()).toThrow(expect.objectContaining(thrown));
    expect(wireText().join()).toContain('redact.paths');
    expect(wireText().join()).not.toContain('hidden');
    expect(recorded().dropped).toBe(1);
  });
});
