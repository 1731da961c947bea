import { summarize } from '../../trace/analysis/summary.ts';
import { toChrome } from '../../trace/convert/to-chrome.ts';
import { toHtml } from '../../trace/convert/to-html.ts';
import { toMarkdown } from '../../trace/convert/to-markdown.ts';
import { toMermaid } from '../../trace/convert/to-mermaid.ts';
import { toOtlp } from '../../trace/convert/to-otlp.ts';
import { MAX_FILE_BYTES } from '../../trace/file/file-limits.ts';
import { traceText } from '../../trace/file/write-trace.ts';
import type { Trace } from '../../trace/format.ts';
import { fromTrace } from '../../trace/store/from-trace.ts';
import { formatCount } from '../../trace/text/format.ts';
import type { Host } from '../host.ts';

export interface Format {
  readonly label: string;
  readonly extension: string;
  write(trace: Trace, host: Host): Blob | Promise<Blob>;
}

function json(trace: Trace): Blob {
  const blob = new Blob(traceText(trace), { type: 'application/json' });
  if (blob.size <= MAX_FILE_BYTES) return blob;
  throw new Error(
    `it would be over ${formatCount(MAX_FILE_BYTES / 1e6)} MB, and could not be opened. Export a filter or a time range`,
  );
}

export const JSON_FORMAT: Format = { label: 'Trace JSON', extension: 'json', write: json };

export const MARKDOWN: Format = {
  label: 'Markdown summary',
  extension: 'md',
  write: (trace) => new Blob([toMarkdown(summarize(trace))], { type: 'text/markdown' }),
};

/** Each is made from the finished trace, so what that hides, they all hide. */
export const FORMATS: readonly Format[] = [
  JSON_FORMAT,
  {
    label: 'Trace JSON, gzipped',
    extension: 'json.gz',
    write: (trace) =>
      new Response(json(trace).stream().pipeThrough(new CompressionStream('gzip')), {
        headers: { 'content-type': 'application/gzip' },
      }).blob(),
  },
  {
    label: 'HTML with the viewer',
    extension: 'html',
    write: async (trace, host) => new Blob(toHtml(trace, await host.viewerScript()), { type: 'text/html' }),
  },
  {
    label: 'Chrome trace, for Perfetto',
    extension: 'chrome.json',
    write: (trace) => new Blob(toChrome(fromTrace(trace)), { type: 'application/json' }),
  },
  {
    label: 'OpenTelemetry spans',
    extension: 'otlp.json',
    write: (trace) => new Blob([...toOtlp(fromTrace(trace))], { type: 'application/json' }),
  },
  { label: 'Mermaid graph', extension: 'mmd', write: (trace) => new Blob([toMermaid(fromTrace(trace))]) },
  MARKDOWN,
];
