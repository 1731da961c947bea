import * as v from 'valibot';
import type { Trace } from '../format.ts';
import { printable, shortened } from '../text/printable.ts';
import { quickCheck } from './quick-check.ts';
import { TraceFileError } from './trace-file-error.ts';
import { TRACE_SCHEMA } from './trace-schema.ts';

const fits = quickCheck(TRACE_SCHEMA);

export const shown = (value: unknown): string => printable(shortened(JSON.stringify(value) ?? 'missing', 40));

/** @throws TraceFileError that names the first field that is wrong. */
export function checkShape(json: Record<string, unknown>): Trace {
  const { format, version } = json;
  if (format !== 'pubscope-trace') {
    const hint = 'traceEvents' in json ? " This one is for Perfetto or Chrome's Performance panel." : '';
    throw new TraceFileError(
      `This is JSON, but not a Pubscope trace: its "format" is ${shown(format)}.${hint}`,
    );
  }
  if (typeof version === 'number' && version > 1) {
    throw new TraceFileError(
      `This trace has format version ${version}, and this Pubscope reads version 1. Update Pubscope to open it.`,
    );
  }
  const [issue] = (!fits(json) && v.safeParse(TRACE_SCHEMA, json, { abortEarly: true }).issues) || [];
  if (!issue) return json as unknown as Trace;
  const path = (issue.path ?? [])
    .map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);
  if (issue.input === undefined) throw new TraceFileError(`${path} is missing.`);
  throw new TraceFileError(
    `${path} is ${shown(issue.input)}, but must be ${issue.expected ?? 'a whole number'}.`,
  );
}
