import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MAX_RECORD_LENGTH } from './file-limits.ts';
import { JsonInPieces } from './json-in-pieces.ts';
import { readTrace } from './read-trace.ts';

const REFUSAL = 'One record is longer than the limit of 32,000,000 characters';
const LONG = 'x'.repeat(1_000_000);

test.each([
  ['a field', '{"note":"', LONG],
  ['a payload', '{"publishes":[{"payload":"', LONG],
  ['a list in a payload', '{"publishes":[{"payload":[', `"${LONG}",`],
  ['a delivery', '{"publishes":[{"deliveries":[{"error":"', LONG],
])('%s that never ends is refused at the limit', (_, opening, part) => {
  const parser = new JsonInPieces();
  parser.push(opening);
  for (let length = part.length; length < MAX_RECORD_LENGTH - LONG.length; length += part.length)
    parser.push(part);
  expect(() => [part, part].map((each) => parser.push(each))).toThrow(REFUSAL);
});

test('the refusal reaches whoever opens a gzip', async () => {
  const packed = gzipSync(`{"note":"${LONG.repeat(33)}`, { level: 1 });
  await expect(readTrace(new Blob([packed]))).rejects.toThrow(REFUSAL);
});

test('a publish may pass the limit by the errors of its many deliveries', () => {
  const parser = new JsonInPieces();
  const delivery = JSON.stringify({ error: { message: 'x'.repeat(10_000) } });
  for (const text of ['{"publishes":[{"deliv', 'eries": [', `${delivery},`.repeat(3500), `${delivery}]}]}`]) {
    parser.push(text);
  }
  expect(parser.value().publishes[0].deliveries).toHaveLength(3501);
});
