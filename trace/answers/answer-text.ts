import { formatCount } from '../text/format.ts';

/** The most characters in an answer. */
export const MAX_ANSWER = 10_000;
/** For a section's title and the line that says how to get the rest. */
const FRAME = 250;

export interface Section {
  /** What a question calls it. */
  readonly name: string;
  /** What its rows are, in order and in words. */
  readonly title: string;
  readonly count: number;
  /** How many rows it shows unless asked. */
  readonly usualLimit: number;
  /** Well under `MAX_ANSWER`, whatever the trace. */
  row(index: number): string;
}

export interface Answer {
  readonly head: readonly string[];
  readonly sections: readonly Section[];
}

export interface Paging {
  readonly section?: string | undefined;
  readonly offset?: number | undefined;
  readonly limit?: number | undefined;
}

/** Only the rows that are shown get written. */
export const sectionOf = <Item>(
  name: string,
  title: string,
  items: readonly Item[],
  usualLimit: number,
  write: (item: Item) => string,
): Section => ({ name, title, count: items.length, usualLimit, row: (index) => write(items[index]!) });

/** How many rows a section shows when it is the only one. */
const PAGE = 20;

/** The start of each section that has rows, or a page of one. */
export function answerText(
  { head, sections }: Answer,
  { section: asked, offset = 0, limit }: Paging,
): string {
  const several = sections.length > 1;
  if (offset > 0 && several && asked === undefined) {
    throw new Error(`offset needs a section: ${sections.map(({ name }) => name).join(', ')}`);
  }
  const shown = sections.filter(({ name, count }) => (asked === undefined ? count > 0 : name === asked));
  let text = head.join('\n');
  for (const [index, section] of shown.entries()) {
    const room = MAX_ANSWER - text.length - FRAME * (shown.length - index);
    const rows = rowsOf(section, offset, limit ?? (asked === undefined ? section.usualLimit : PAGE), room);
    const end = offset + rows.length;
    const range = rows.length > 0 ? `${offset + 1}-${end}` : 'none';
    const count = rows.length === section.count ? section.count : `${range} of ${formatCount(section.count)}`;
    const next = JSON.stringify({ ...(several && { section: section.name }), offset: end });
    const more = end < section.count ? [`More: call again with ${next}`] : [];
    text += `\n\n${[`${section.title} (${count})`, ...rows, ...more].join('\n')}`;
  }
  return text;
}

function rowsOf(section: Section, offset: number, limit: number, room: number): string[] {
  const rows = [];
  let used = 0;
  for (let index = offset; index < Math.min(section.count, offset + limit); index++) {
    const row = `  ${section.row(index)}`;
    used += row.length + 1;
    if (used > room) break;
    rows.push(row);
  }
  return rows;
}
