import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { captured, freshRecorder } from '../../testing/recorded.ts';

freshRecorder();

const require = createRequire(import.meta.url);
const hidden = { $type: 'Redacted', rule: 'key:password' };
const fail = () => expect.unreachable();

describe.each([
  'immutable',
  'immutable/dist/immutable.min.js',
  'immutable4',
  'immutable4/dist/immutable.min.js',
])('%s', (build) => {
  const Immutable = require(build);

  test.each(['Map', 'OrderedMap'])('a %s shows its entries, and hides a password', (name) => {
    expect(captured(Immutable[name]({ user: 'kim', password: 'plum' }))).toEqual({
      $type: 'Map',
      class: `Immutable.${name}`,
      entries: [
        ['user', 'kim'],
        ['password', hidden],
      ],
    });
  });

  test.each([
    ['List', 'List'],
    ['Stack', 'List'],
    ['Set', 'Set'],
    ['OrderedSet', 'Set'],
  ])('a %s shows its values', (name, $type) => {
    expect(captured(Immutable[name](['a', 'b']))).toEqual({
      $type,
      class: `Immutable.${name}`,
      values: ['a', 'b'],
    });
  });

  test('a record shows its name, values and defaults, past any override', () => {
    const defaults = { user: '', role: 'guest', team: 'none', password: '' };
    const values = { user: 'kim', team: null, password: 'plum' };
    const fields = { user: 'kim', role: 'guest', team: null, password: hidden };
    class Login extends Immutable.Record(defaults) {}
    const records = [
      Immutable.Record(defaults)(values),
      Immutable.Record(defaults, 'User')(values),
      new Login(values),
    ];
    Object.assign(Login.prototype, { get: fail, toSeq: fail, [Symbol.iterator]: fail });
    expect(captured(records)).toEqual(
      ['Record', 'User', 'Login'].map((name) => ({ $type: 'Object', class: name, fields })),
    );
  });

  test('a lazy sequence is not evaluated', () => {
    expect(captured(Immutable.Seq([1]).map(fail))).toEqual({ $type: 'Opaque', class: 'Immutable.Seq' });
  });

  test('a list of a billion is read only as far as the limit', () => {
    expect(captured(Immutable.List().setSize(1e9)).omitted).toBe(1e9 - 100);
  });
});
