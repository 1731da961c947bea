import type { ContextRecord } from './records.ts';

/** As `page`, `frame chart.html`, `frame srcdoc` or `worker blob`. */
export function contextLabel({ kind, url }: Pick<ContextRecord, 'kind' | 'url'>): string {
  if (kind === 'page' || kind === 'node') return kind;
  const path = url.split(/[?#]/, 1)[0]!.replace(/^about:/, '');
  const name = /^(blob|data):/.exec(path)?.[1] ?? path.split('/').findLast(Boolean) ?? '';
  return `${kind} ${name.slice(0, 40)}`.trim();
}
