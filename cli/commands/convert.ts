import { summarize } from '../../trace/analysis/summary.ts';
import { toChrome } from '../../trace/convert/to-chrome.ts';
import { toHtml } from '../../trace/convert/to-html.ts';
import { toMarkdown } from '../../trace/convert/to-markdown.ts';
import { toMermaid } from '../../trace/convert/to-mermaid.ts';
import { printableJson } from '../../trace/text/printable.ts';
import { type Command, OUT } from '../command.ts';
import { viewerScript } from '../packaged.ts';
import { openTrace, writeOut } from '../trace-files.ts';
import { UsageError } from '../usage-error.ts';

type Opened = Awaited<ReturnType<typeof openTrace>>;

const FORMATS = new Map<unknown, (opened: Opened) => string[] | Promise<string[]>>([
  ['chrome', ({ store }) => toChrome(store).map(printableJson)],
  ['html', async ({ trace }) => toHtml(trace, await viewerScript())],
  ['mermaid', ({ store }) => [toMermaid(store)]],
  ['markdown', ({ trace, store }) => [toMarkdown(summarize(trace, store))]],
]);
const NAMES = [...FORMATS.keys()].join('|');

export const convert: Command = {
  usage: `FILE --to ${NAMES} [-o OUT]`,
  about: 'Write the trace in another form',
  file: 'required',
  options: {
    to: {
      type: 'string',
      about:
        "chrome: for Perfetto and Chrome's Performance panel; html: the viewer and the trace in one file; mermaid: the graph; markdown: a summary",
    },
    out: OUT,
  },
  async run(file, { to, out }) {
    const format = FORMATS.get(to);
    if (!format)
      throw new UsageError(
        `${to === undefined ? '--to is missing' : `"${String(to)}" is not a format`}. Use --to ${NAMES}`,
      );
    await writeOut(await format(await openTrace(file!)), out);
    return 0;
  },
};
