import { describeValue } from './describe-value.ts';

/** What "Copy value" gives: a string or a `Text` bare, any other leaf as it reads, a container as the JSON of a trace file. */
export function valueText(value: unknown): string {
  if (typeof value === 'string') return value;
  const tag = (value ?? {}) as { $type?: unknown; value?: unknown };
  if (tag.$type === 'Text' && typeof tag.value === 'string') return tag.value;
  const { parts, container } = describeValue(value);
  if (container) return JSON.stringify(value, null, 2);
  return parts.map(({ text, tone }, at) => (tone === 'cut' && at > 0 ? ` (${text})` : text)).join('');
}
