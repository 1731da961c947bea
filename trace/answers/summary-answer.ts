import { appTrafficOf } from '../analysis/app-traffic/app-traffic.ts';
import { summarizeTraffic } from '../analysis/summary.ts';
import {
  caveats,
  countedLines,
  headline,
  liveTable,
  summaryTables,
  type Table,
} from '../convert/summary-tables.ts';
import { plural } from '../text/format.ts';
import { quoted, quotedPlace } from '../text/quoted.ts';
import { type Answer, type Section, sectionOf } from './answer-text.ts';
import type { AskedTrace } from './asked-trace.ts';
import { problemSection } from './problem-section.ts';

/** A table's is the last word of its title. */
export const SUMMARY_SECTIONS = ['caveats', 'problems', 'events', 'subscribers', 'causes', 'subscriptions'];

function tableSection({ title, heads, textColumns, rows }: Table): Section {
  const name = title.toLowerCase().split(' ').at(-1)!;
  return sectionOf(name, `${title}: ${heads.join(' | ')}`, rows, name === 'events' ? 15 : 5, (row) =>
    row.map((cell, column) => (column < textColumns ? quotedPlace(cell) : cell)).join(' | '),
  );
}

export function summaryAnswer(asked: AskedTrace, includeLibrary: boolean): Answer {
  const { trace, source, list } = asked;
  const filter = asked.appFilter(includeLibrary);
  const summary = summarizeTraffic(trace, source, filter ?? {});
  const { findings, setAside } = asked.problems(includeLibrary);
  const live = liveTable(summary, Infinity);
  const head = [`${headline(summary)}.`];
  if (summary.note) head.push(`The exporter's note: ${quoted(summary.note, 1000)}`);
  if (filter) {
    const { libraryPublishes, librarySubscriptions } = appTrafficOf(source);
    const hidden = [
      plural(libraryPublishes, 'publish', 'publishes'),
      plural(librarySubscriptions, 'subscription'),
      plural(setAside, 'problem'),
    ];
    head.push(`Hidden as libraries' own: ${hidden.join(', ')}. includeLibrary shows them.`);
  } else {
    head.push(...countedLines(summary));
  }
  if (findings.length === 0) head.push('No problems found.');
  return {
    head,
    sections: [
      sectionOf('caveats', 'The trace may be incomplete', caveats(summary), 3, (text) => quoted(text, 700)),
      problemSection(findings, list),
      ...[...summaryTables(summary, Infinity), ...(live ? [live] : [])].map(tableSection),
    ],
  };
}
