import { decode } from '../source/readable-location.ts';
import type { ContextRecord } from './records.ts';

/** As `page`, `frame chart.html`, `frame srcdoc` or `worker blob`. */
export function contextLabel({
  kind,
  url,
  name: given,
}: Pick<ContextRecord, 'kind' | 'url' | 'name'>): string {
  if (given) return given.slice(0, 60);
  if (kind === 'page' || kind === 'node') return kind;
  const path = url.split(/[?#]/, 1)[0]!.replace(/^about:/, '');
  const name = /^(blob|data):/.exec(path)?.[1] ?? decode(path.split('/').findLast(Boolean) ?? '');
  return `${kind} ${name.slice(0, 40)}`.trim();
}
