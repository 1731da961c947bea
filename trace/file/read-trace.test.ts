import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toTrace } from '../store/to-trace.ts';
import { MAX_FILE_BYTES, MAX_NESTING } from './file-limits.ts';
import { JsonInPieces } from './json-in-pieces.ts';
import { readTrace } from './read-trace.ts';
import { TraceFileError } from './trace-file-error.ts';
import { traceText } from './write-trace.ts';

/** Written by the first release. It must open, whole, in every later one, and is never regenerated. */
const text = readFileSync(new URL('version-1.trace.json', import.meta.url), 'utf8');
const original = JSON.parse(text);
const seed = 20_261_218;

const reopened = async (contents) =>
  toTrace((await readTrace(new Blob([contents]))).store, { excerpts: true });

function edited(edit) {
  const trace = structuredClone(original);
  edit(trace);
  return JSON.stringify(trace);
}

const reversedKeys = (value, key) =>
  key === 'payload' || typeof value !== 'object' || !value || Array.isArray(value)
    ? value
    : Object.fromEntries(Object.entries(value).reverse());

test('a version 1 file is written back byte for byte', async () => {
  expect(traceText(await reopened(text)).join('')).toBe(text);
});

test.each([
  ['with a byte-order mark', `\ufeff${text}`],
  ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['as big-endian UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['as UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ['with CRLF and a Ctrl+Z', `${text.replaceAll('\n', '\r\n')}\x1a`],
  ['on one line', JSON.stringify(original)],
  ['pretty-printed', JSON.stringify(original, null, '\t')],
  ['with its keys reordered', JSON.stringify(original, (key, value) => reversedKeys(value, key))],
  [
    'with all but ASCII escaped',
    text.replace(/[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  ],
  ['gzipped', gzipSync(text)],
  ['as gzipped UTF-16', gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le'))],
  ['in a code fence', `\`\`\`json\n${text}\`\`\`\n`],
  [
    'in a ticket',
    `It hangs {sometimes}:\r\n\r\n\`\`\`sh\r\nnpm start\r\n\`\`\`\r\n~~~\r\n${text}~~~\r\nThanks`,
  ],
  [
    'with unknown fields',
    JSON.stringify(original, (key, value) =>
      value?.id && key !== 'payload' && value.name !== undefined ? { ...value, later: [1] } : value,
    ),
  ],
  ['with effects before their causes', edited((trace) => trace.publishes.reverse())],
])('it opens the same %s', async (_, contents) => {
  expect(await reopened(contents)).toEqual(original);
});

test('a file with only the required fields opens', async () => {
  const OPTIONAL =
    /^(buses|bus|note|handler|schedule|named|wildcard|adopted|untraced|error|phase|excerpt|userAgent)$/;
  const { publishes } = await reopened(
    JSON.stringify(original, (key, value) => (OPTIONAL.test(key) ? undefined : value)),
  );
  expect(publishes.map(({ event, cause }) => [event, cause])).toEqual(
    original.publishes.map(({ event, cause }) => [event, cause]),
  );
});

describe('a bad file gets a message with the cause and the place', () => {
  const nested = original.publishes.findIndex(({ cause }) => cause);
  const sized = (size) => Object.defineProperty(new Blob([text]), 'size', { value: size });
  const claiming = (size) => {
    const bytes = Buffer.concat([gzipSync(text), Buffer.alloc(2e6)]);
    bytes.writeUInt32LE(size, bytes.length - 4);
    return bytes;
  };

  test.each(
    [
      ['', 'The file is empty.'],
      [' \r\n', 'The file is empty.'],
      ['{"format":\n"pubscope-tr', 'The file is cut off: the JSON stops at line 2, column 13.'],
      ['```\n{"sites":[1,\n```', 'The file is cut off: the JSON stops at line 2, column 13.'],
      [gzipSync(text).subarray(0, 500), 'The gzip data is cut off or damaged'],
      ['{"sites":[\n  {"line":1,}]}', 'damaged at line 2, column 13 (property name expected)'],
      ['{"sites":[1,]}', 'damaged at line 1, column 13'],
      ['{"a":1}\n{"a":2}', 'damaged at line 2, column 1 (end of file expected)'],
      ['{"a": // note\n1}', 'damaged at line 1, column 7 (invalid comment token)'],
      [Buffer.from('{"note":"café au lait"}', 'latin1'), 'not valid UTF-8 near byte 12'],
      [
        'time,event\n1,Saved',
        'not a Pubscope trace, which is a JSON object. It begins with: time,event\\u000a1',
      ],
      ['<!doctype html>', 'This is HTML'],
      [JSON.stringify(text), 'wrapped in quotes'],
      [Buffer.from([0x50, 0x4b, 3, 4]), 'zip archive'],
      ['{"traceEvents":[]}', 'its "format" is missing. This one is for Perfetto'],
      [edited((trace) => (trace.version = 2)), 'format version 2, and this Pubscope reads version 1'],
      [edited((trace) => delete trace.sites), 'sites is missing.'],
      [edited((trace) => delete trace.publishes[1].payload), 'publishes[1].payload is missing.'],
      [edited((trace) => (trace.publishes[1].time = '5')), 'publishes[1].time is "5", but must be number.'],
      [
        edited((trace) => (trace.publishes[0].context = 'c9')),
        'publishes[0].context is "c9", but no context has that id.',
      ],
      [
        edited((trace) => (trace.publishes[0].site = 999)),
        'publishes[0].site is 999, but there is no such site.',
      ],
      [
        edited((trace) => (trace.subscriptions[1].bus = 7)),
        'subscriptions[1].bus is 7, but no bus has that id.',
      ],
      [
        edited((trace) => (trace.subscriptions[1].id = 's1')),
        'subscriptions[1].id is "s1", which an earlier one has too.',
      ],
      [
        edited((trace) => (trace.publishes[0].deliveries[0].subscription = 's99')),
        'publishes[0].deliveries[0].subscription is "s99"',
      ],
      [
        edited((trace) => (trace.publishes[0].cause = 'gone')),
        'publishes[0].cause is "gone", but no delivery has that id.',
      ],
      [
        edited(({ publishes }) => (publishes[nested].cause = publishes[nested].deliveries[0].id)),
        `publishes[${nested}].cause is "p${nested + 1}.1", which closes a loop`,
      ],
      [
        edited(({ publishes }) => (publishes[nested - 1].cause = publishes[nested].deliveries[0].id)),
        'which closes a loop',
      ],
      [
        `{"a":\n${'['.repeat(1e6)}`,
        `deeper than the limit of ${MAX_NESTING} levels, at line 2, column ${MAX_NESTING}.`,
      ],
      [sized(MAX_FILE_BYTES + 1), 'larger than the limit of 2,000 MB.'],
      [claiming(MAX_FILE_BYTES + 1), 'larger than the limit of 2,000 MB once it is unpacked'],
    ].map(([contents, message]) => [message, contents]),
  )('%s', async (message, contents) => {
    const error = await readTrace(contents instanceof Blob ? contents : new Blob([contents])).catch(
      (each) => each,
    );
    expect(error).toBeInstanceOf(TraceFileError);
    expect(error.message).toContain(message);
  });

  test('wherever it is cut', async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: text.length - 3 }), async (length) => {
        await expect(readTrace(new Blob([text.slice(0, length)]))).rejects.toThrow('The file is cut off');
      }),
      { seed, numRuns: 300 },
    );
  });

  test('whichever value is changed, unless it still opens and exports', async () => {
    let refused = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.nat(900),
        fc.constantFrom(undefined, null, -1, 0, 1.5, 1e300, '', 'p1.1', true, [], {}, [[]]),
        async (place, replacement) => {
          let seen = 0;
          const contents = JSON.stringify(original, (key, value) =>
            key && seen++ === place ? replacement : value,
          );
          const outcome = await reopened(contents).catch((error) => error);
          if (outcome instanceof TraceFileError) return void refused++;
          expect(await reopened(JSON.stringify(outcome))).toEqual(outcome);
        },
      ),
      { seed, numRuns: 500 },
    );
    expect(refused).toBeGreaterThan(100);
  });
});

test('JSON parses in pieces as it does whole, wherever the text is split', () => {
  const value = fc.jsonValue({ stringUnit: fc.constantFrom(...'a"\\[]{},') });
  fc.assert(
    fc.property(
      fc.dictionary(fc.string(), fc.oneof(value, fc.array(value))),
      fc.integer({ min: 1, max: 9 }),
      (object, step) => {
        const [json, parser] = [JSON.stringify(object), new JsonInPieces()];
        for (let at = 0; at < json.length; at += step) parser.push(json.slice(at, at + step));
        expect(parser.value()).toEqual(JSON.parse(json));
      },
    ),
    { seed, numRuns: 300 },
  );
});

test('a long file reports its progress, and opens whole', async () => {
  const shares = [];
  const publishes = Array.from({ length: 12_000 }, (_, at) => ({
    ...original.publishes[0],
    id: at,
    cause: null,
    payload: `é${at}`,
  }));
  const { store } = await readTrace(
    new Blob(traceText({ ...original, publishes })),
    (share) => void shares.push(share),
  );
  expect(store.publishes.map(({ payload }) => payload)).toEqual(
    publishes.map(({ payload }) => `"${payload}"`),
  );
  expect(new Set(shares).size).toBeGreaterThan(4);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});
