import type { Trace } from '../format.ts';

/** Short enough for a part to be collected as soon as it is written. */
const PART_LENGTH = 50_000;

export const traceText = (trace: Trace): string[] => jsonLines(trace);

export const jsonLines = (lists: object): string[] => [...jsonParts(lists)];

/**
 * An object of lists as JSON text, in parts because a large one is longer than an engine's longest string.
 * Each record has a line of its own, which keeps the file readable and fit for `grep` and `diff`.
 */
export function* jsonParts(lists: object): Generator<string> {
  let part = '{';
  const fields: [string, unknown][] = Object.entries(lists).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of fields.entries()) {
    part += `${index ? ',' : ''}\n  ${JSON.stringify(key)}: `;
    if (!Array.isArray(value) || value.length === 0) {
      part += JSON.stringify(value);
      continue;
    }
    for (const [row, record] of value.entries()) {
      part += `${row ? ',' : '['}\n    ${JSON.stringify(record)}`;
      if (part.length < PART_LENGTH) continue;
      yield part;
      part = '';
    }
    part += '\n  ]';
  }
  yield `${part}\n}\n`;
}
