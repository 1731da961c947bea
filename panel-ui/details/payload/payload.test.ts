import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffPayloads } from './diff-payloads.ts';
import { payloadRows } from './payload-rows.ts';
import { valueText } from './value-text.ts';

const read = (parts) => parts?.map(({ text }) => text).join('');
const allOpen = { get: () => true };
const changesOf = (before, after) =>
  diffPayloads(before, after).changes.map((each) => [each.path, read(each.before), read(each.after)]);

test.each([
  [{ $type: 'undefined' }, 'undefined'],
  [{ $type: 'Number', value: '-0' }, '-0'],
  [{ $type: 'BigInt', value: '10' }, '10n'],
  [{ $type: 'Symbol', value: 'id' }, 'Symbol(id)'],
  [{ $type: 'Date', value: '2020-01-02T00:00:00.000Z' }, 'Date 2020-01-02T00:00:00.000Z'],
  [{ $type: 'RegExp', value: '/a/g' }, '/a/g'],
  [{ $type: 'URL', value: 'http://localhost/' }, 'URL "http://localhost/"'],
  [{ $type: 'URLSearchParams', value: 'a=1' }, 'URLSearchParams "a=1"'],
  [{ $type: 'Function', value: '' }, 'ƒ anonymous()'],
  [{ $type: 'String', value: 'ab', length: 2000 }, '"ab…"cut from 2,000 characters'],
  [{ $type: 'Object', class: 'Cart', fields: { $$type: 1 }, omitted: 2 }, 'Cart {$type: 1, 2 more cut}'],
  [{ $type: 'Error', class: 'TypeError', fields: { message: 'no' } }, 'TypeError {message: "no"}'],
  [{ $type: 'Event', fields: { type: 'click' } }, 'Event {type: "click"}'],
  [{ $type: 'Map', entries: [['a', 1]], omitted: 4 }, 'Map(5) {"a": 1, 4 more cut}'],
  [{ $type: 'Headers', entries: [['a', 'b']], omitted: true }, 'Headers(1+) {"a": "b", more cut}'],
  [{ $type: 'Text', class: 'Decimal', value: '19.99' }, 'Decimal "19.99"'],
  [{ $type: 'List', class: 'Immutable.List', values: [1], omitted: 2 }, 'Immutable.List(3) [1, 2 more cut]'],
  [{ $type: 'FormData', entries: [] }, 'FormData(0) {}'],
  [{ $type: 'Set', values: [1, 2] }, 'Set(2) {1, 2}'],
  [{ $type: 'Arguments', values: [1, 'a'] }, 'Arguments(2) [1, "a"]'],
  [{ $type: 'Binary', class: 'File', size: 3, name: 'a.txt' }, 'File(a.txt, 3 bytes)'],
  [{ $type: 'Image', class: 'ImageData', width: 2, height: 3 }, 'ImageData(2 × 3)'],
  [{ $type: 'Node', value: '<p>' }, '<p>'],
  [{ $type: 'Opaque', class: 'Promise' }, 'Promisenot readable'],
  [{ $type: 'Getter' }, 'getter, not called'],
  [{ $type: 'Cycle', up: 1 }, 'circular: 1 level up'],
  [{ $type: 'Redacted', rule: 'key' }, 'redacted: key'],
  [{ $type: 'Cut', limit: 'depth', class: 'Array' }, 'Array cut: depth limit'],
  [{ $type: 'Map', entries: 7 }, '{$type: "Map", entries: 7}'],
])('%j reads %s', (value, text) => {
  expect(read(payloadRows(value, new Map([['0', false]]), 1)[0].parts)).toBe(text);
});

test('a path, run as code on the real value, reaches what its row shows', () => {
  const real = {
    'a-b': [{ c: 1 }],
    map: new Map([
      ['k', 2],
      [{}, 3],
    ]),
    set: new Set([4]),
    $type: 5,
  };
  const captured = {
    'a-b': [{ c: 1 }],
    map: {
      $type: 'Map',
      entries: [
        ['k', 2],
        [{}, 3],
      ],
    },
    set: { $type: 'Set', values: [4] },
    $$type: 5,
  };
  const numbers = payloadRows(captured, allOpen, 99).filter(({ value }) => typeof value === 'number');
  expect(numbers.map(({ accessor }) => runInNewContext(accessor, { payload: real }))).toEqual([
    1, 2, 3, 4, 5,
  ]);
});

test('a copied string is bare, and a cut one says so', () => {
  expect(valueText('a "b"')).toBe('a "b"');
  expect(valueText({ a: [1] })).toBe('{\n  "a": [\n    1\n  ]\n}');
  expect(valueText({ $type: 'String', value: 'a', length: 9 })).toBe('"a…" (cut from 9 characters)');
});

test('a difference names what was changed, added and removed', () => {
  expect(
    changesOf({ a: 1, list: [1], gone: true, same: { x: 1 } }, { same: { x: 1 }, a: '1', list: [1, 2] }),
  ).toEqual([
    ['payload.a', '1', '"1"'],
    ['payload.list[1]', undefined, '2'],
    ['payload.gone', 'true', undefined],
  ]);
});

test('what was redacted or cut is called neither equal nor removed', () => {
  const secret = { $type: 'Redacted', rule: 'key' };
  const unknown = { changes: [], partial: true };
  expect(diffPayloads({ secret }, { secret })).toEqual(unknown);
  expect(diffPayloads({ a: 1, b: 2 }, { $type: 'Object', fields: { a: 1 }, omitted: 1 })).toEqual(unknown);
  expect(diffPayloads({ a: 1 }, { a: 1 })).toEqual({ changes: [], partial: false });
});

test('a payload of any shape has rows of text, and does not differ from itself', () => {
  const types =
    'Number String URL Object Error Map Set List Text Arguments Binary Image Opaque Cycle Redacted Cut'.split(
      ' ',
    );
  const keys = 'value class fields entries values omitted size length limit preview up rule toString'.split(
    ' ',
  );
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie('value'), { maxLength: 3 }),
      fc
        .tuple(
          fc.constantFrom(...types),
          fc.dictionary(fc.constantFrom(...keys), tie('value'), { maxKeys: 4 }),
        )
        .map(([$type, fields]) => ({ $type, ...fields })),
    ),
  }));
  fc.assert(
    fc.property(value, (payload) => {
      const parts = payloadRows(payload, allOpen, 500).flatMap((row) => row.parts);
      expect(new Set(parts.map(({ text }) => typeof text))).toEqual(new Set(['string']));
      expect(valueText(payload)).toBeTypeOf('string');
      expect(changesOf(payload, structuredClone(payload))).toEqual([]);
    }),
    { seed: 7, numRuns: 500 },
  );
});

test('a payload nested 20,000 deep is compared only in part', () => {
  const deep = (leaf) => JSON.parse(`${'['.repeat(20_000)}${leaf}${']'.repeat(20_000)}`);
  expect(diffPayloads(deep(1), deep(2))).toEqual({ changes: [], partial: true });
});

const sprite = (fields, preview = true) => ({ $type: 'Object', class: 'Sprite', fields, preview });
const unopened = (name) => ({ $type: 'Cut', limit: 'budget', class: name });

test('a preview is marked once, and names its nested objects as the console does', () => {
  const payload = sprite({ x: 1, scene: unopened('Scene'), data: unopened(), list: unopened('Array') });
  const rows = payloadRows(payload, allOpen, 10);
  expect(rows.map(({ parts }) => read(parts))).toEqual(['Spritepreview {…}', '1', 'Scene {…}', '{…}', '[…]']);
  expect(valueText(rows[2].value)).toBe('Scene {…}');
  expect(JSON.parse(valueText(rows[0].value))).toEqual(payload);
});

test('a field that a preview leaves out is neither removed nor added', () => {
  const whole = sprite({ x: 1, y: 1, scene: { key: 'main' } }, false);
  const previewed = sprite({ x: 2, scene: unopened('Scene') });
  expect(changesOf(whole, previewed)).toEqual([['payload.x', '1', '2']]);
  expect(changesOf(previewed, whole)).toEqual([['payload.x', '2', '1']]);
  expect(diffPayloads(previewed, previewed)).toEqual({ changes: [], partial: true });
});

test("a text is copied bare, and a library's list is reached with get", () => {
  const list = {
    $type: 'List',
    class: 'Immutable.List',
    values: [{ $type: 'Text', class: 'Decimal', value: '1.5' }],
  };
  const [, item] = payloadRows(list, allOpen, 10);
  expect([item.accessor, valueText(item.value)]).toEqual(['payload.get(0)', '1.5']);
});

test('a cycle in place of an object is not called a change, but in place of null it is', () => {
  const cycle = { $type: 'Cycle', up: 1 };
  expect(diffPayloads([{ x: 1 }], [cycle])).toEqual({ changes: [], partial: true });
  expect(changesOf([null], [cycle])).toEqual([['payload[0]', 'null', 'circular: 1 level up']]);
});
