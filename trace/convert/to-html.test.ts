import { expect, test } from 'vitest';
import { TraceBuilder } from '../testing/build-trace.ts';
import { toHtml } from './to-html.ts';

test('a trace that a page could not hold once it is escaped is refused', () => {
  const builder = new TraceBuilder();
  builder.publish('Saved', { payload: '<'.repeat(200_000) });
  expect(() => toHtml(builder.trace, '', 1e6)).toThrow('a page can hold 1 MB of trace');
  expect(toHtml(builder.trace, '', 2e6).join('')).toContain('"event":"Saved"');
});
