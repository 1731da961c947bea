import type { Summary } from '../analysis/summary.ts';
import { printable } from '../text/printable.ts';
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

const MAX_CELL = 60;
const KEPT_START = 16;

/** From the middle, since a site ends with its file and line, and an event with its bus. */
const fitted = (cell: string): string =>
  cell.length > MAX_CELL ? `${cell.slice(0, KEPT_START)}…${cell.slice(KEPT_START + 1 - MAX_CELL)}` : cell;

export function tableLines({ title, heads, textColumns, rows, rest }: Table): string[] {
  const cells = [heads, ...rows].map((row) => row.map((cell) => printable(fitted(cell))));
  const widths = heads.map((_, column) => Math.max(...cells.map((row) => row[column]!.length)));
  const padded = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]!) : cell.padStart(widths[column]!);
  return [
    '',
    title,
    ...cells.map((row) => `  ${row.map(padded).join('  ')}`),
    ...(rest ? [`  ${rest}`] : []),
  ];
}

/** A summary for a terminal. */
export function toText(summary: Summary): string {
  const { note, problems } = summary;
  const live = liveTable(summary);
  const lines = [
    headline(summary),
    ...countedLines(summary),
    ...caveats(summary).map((text) => `May be incomplete: ${printable(text)}`),
    ...(note?.split(/\r?\n/).map((line) => `Note: ${printable(line)}`) ?? []),
    ...summaryTables(summary).flatMap(tableLines),
    '',
    problems.length > 0 ? `Problems (${problems.length})` : 'No problems found.',
    ...problems.flatMap((problem) => [
      `  ${problem.kind}: ${printable(problem.message)}${severityNote(problem)}`,
      ...problem.sites.map((site) => printable(`    ${site.role} in ${site.name}, ${placeOf(site)}`)),
      `    Usual fix: ${printable(problem.remedy)}`,
    ]),
    ...(live ? tableLines(live) : []),
  ];
  return `${lines.join('\n')}\n`;
}
