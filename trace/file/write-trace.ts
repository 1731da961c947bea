import type { Trace } from '../format.ts';

const PART_LENGTH = 1_000_000;

export const traceText = (trace: Trace): string[] => jsonLines(trace);

/**
 * An object of lists as JSON text, in parts because a large one is longer than an engine's longest string.
 * Each record has a line of its own, which keeps the file readable and fit for `grep` and `diff`.
 */
export function jsonLines(lists: object): string[] {
  const parts: string[] = [];
  let part = '{';
  const write = (text: string): void => {
    part += text;
    if (part.length < PART_LENGTH) return;
    parts.push(part);
    part = '';
  };
  const fields = Object.entries(lists).filter(([, value]) => value !== undefined);
  fields.forEach(([key, value]: [string, unknown], index) => {
    write(`${index ? ',' : ''}\n  ${JSON.stringify(key)}: `);
    if (!Array.isArray(value) || value.length === 0) return write(JSON.stringify(value));
    value.forEach((record, row) => write(`${row ? ',' : '['}\n    ${JSON.stringify(record)}`));
    write('\n  ]');
  });
  return [...parts, `${part}\n}\n`];
}
