import { summarize } from '../../trace/analysis/summary.ts';
import { toChrome } from '../../trace/convert/to-chrome.ts';
import { toHtml } from '../../trace/convert/to-html.ts';
import { toMarkdown } from '../../trace/convert/to-markdown.ts';
import { toMermaid } from '../../trace/convert/to-mermaid.ts';
import { toOtlp } from '../../trace/convert/to-otlp.ts';
import { plural } from '../../trace/text/format.ts';
import { printableJson } from '../../trace/text/printable.ts';
import { type Command, OUT } from '../command.ts';
import { viewerScript } from '../packaged.ts';
import { openTrace, writeOut } from '../trace-files.ts';
import { UsageError } from '../usage-error.ts';

type Opened = Awaited<ReturnType<typeof openTrace>>;

const FORMATS = new Map<unknown, (opened: Opened, payloads: boolean) => Iterable<string> | Promise<string[]>>(
  [
    ['chrome', ({ store }) => toChrome(store).map(printableJson)],
    ['html', async ({ trace }) => toHtml(trace, await viewerScript())],
    ['mermaid', ({ store }) => [toMermaid(store)]],
    ['markdown', ({ trace, store }) => [toMarkdown(summarize(trace, store))]],
    ['otlp', ({ store }, payloads) => toOtlp(store, { payloads })],
  ],
);
const NAMES = [...FORMATS.keys()].join('|');

/** A backend shows spans, and little of what a resource says is missing. */
function warnOfLosses({ dropped, thinned, unrecorded, publishes }: Opened['store']): void {
  const deliveries = publishes.reduce((sum, publish) => sum + publish.droppedDeliveries, 0);
  const losses = Object.entries({ dropped, thinned, unrecorded })
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => plural(count, `${kind} publish`, `${kind} publishes`));
  if (deliveries > 0) losses.push(plural(deliveries, 'dropped delivery', 'dropped deliveries'));
  if (losses.length > 0) console.error(`Not in the trace, and so without spans: ${losses.join(', ')}.`);
}

export const convert: Command = {
  usage: `FILE --to ${NAMES} [--payloads] [-o OUT]`,
  about: 'Write the trace in another form',
  file: 'required',
  options: {
    to: {
      type: 'string',
      about:
        "chrome: for Perfetto and Chrome's Performance panel; html: the viewer and the trace in one file; mermaid: the graph; markdown: a summary; otlp: OpenTelemetry spans as OTLP/JSON",
    },
    payloads: { type: 'boolean', about: 'With --to otlp: put each payload on its span' },
    out: OUT,
  },
  async run(file, { to, out, payloads }) {
    const format = FORMATS.get(to);
    if (!format)
      throw new UsageError(
        `${to === undefined ? '--to is missing' : `"${String(to)}" is not a format`}. Use --to ${NAMES}`,
      );
    if (payloads && to !== 'otlp') throw new UsageError('--payloads goes only with --to otlp');
    const opened = await openTrace(file!);
    await writeOut(await format(opened, payloads === true), out);
    if (to === 'otlp') warnOfLosses(opened.store);
    return 0;
  },
};
