import type { Summary } from '../analysis/summary.ts';
import { printable, shortened } from '../text/printable.ts';
import {
  caveats,
  countedLines,
  headline,
  liveTable,
  placeOf,
  severityNote,
  summaryTables,
  type Table,
} from './summary-tables.ts';

const MAX_TEXT = 300;
const MAX_PROBLEMS = 30;
const MAX_CONTEXTS = 5;

const fenceFor = (text: string, least: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), least));

/** In a code span nothing is markup, and no tracker makes a link or a mention of it. */
function code(whole: string): string {
  const text = printable(shortened(whole, MAX_TEXT));
  const fence = fenceFor(text, 1);
  const gap = fence.length > 1 ? ' ' : '';
  return text.trim() && fence + gap + text + gap + fence;
}

/** Parsers disagree on a backslash before an escaped bar, so such a one is spelt out. */
const cell = (text: string): string =>
  code(text)
    .replace(/\\(?=\|)/g, '\\u005c')
    .replaceAll('|', '\\|');

function tableLines({ title, heads, textColumns, rows, rest }: Table): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [
    '',
    `#### ${title}`,
    '',
    line(heads),
    line(heads.map((_, column) => (column < textColumns ? '---' : '---:'))),
    ...rows.map((row) =>
      line(row.map((text, column) => (column < textColumns ? cell(text) : text.replace('<', '&lt;')))),
    ),
    ...(rest ? ['', rest] : []),
  ];
}

/** A summary for pasting into a ticket. */
export function toMarkdown(summary: Summary): string {
  const { note = '', problems, contexts } = summary;
  const fence = fenceFor(note, 3);
  const beyond = (count: number, limit: number): string[] =>
    count > limit ? [`- and ${count - limit} more`] : [];
  const live = liveTable(summary);
  const lines = [
    '### Pubscope trace',
    '',
    `${headline(summary).replace('<', '&lt;')}.`,
    ...countedLines(summary),
    '',
    ...contexts
      .slice(0, MAX_CONTEXTS)
      .map(({ kind, url, userAgent = '', libraryVersion }) =>
        [`- ${kind}`, ...[url, userAgent, libraryVersion ? `pubscope ${libraryVersion}` : ''].map(code)]
          .filter(Boolean)
          .join(' '),
      ),
    ...beyond(contexts.length, MAX_CONTEXTS),
    ...caveats(summary)
      .slice(0, MAX_CONTEXTS)
      .map((text) => `- May be incomplete: ${code(text)}`),
    ...(note ? ['', `${fence}text`, ...note.split(/\r?\n/).map(printable), fence] : []),
    '',
    `#### Problems`,
    '',
    ...(problems.length === 0 ? ['None found.'] : []),
    ...problems.slice(0, MAX_PROBLEMS).flatMap((problem) => [
      `- **${problem.kind}** ${code(problem.message)}${severityNote(problem)}`,
      ...problem.sites.map((site) => `  - ${site.role} in ${code(`${site.name} ${placeOf(site)}`)}`),
      // A rule may quote the app's names in it.
      `  - Usual fix: ${code(problem.remedy)}`,
    ]),
    ...beyond(problems.length, MAX_PROBLEMS),
    ...summaryTables(summary).flatMap(tableLines),
    ...(live ? tableLines(live) : []),
  ];
  return `${lines.join('\n')}\n`;
}
