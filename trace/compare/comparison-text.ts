import type { Table } from '../convert/summary-tables.ts';
import { tableLines } from '../convert/to-text.ts';
import { formatCount, plural } from '../text/format.ts';
import { printable } from '../text/printable.ts';
import {
  amountText,
  errorText,
  eventText,
  omissionsOf,
  sectionsOf,
  siteText,
  subjectText,
  verdictText,
  warningsOf,
} from './comparison-words.ts';
import type { Change, Comparison, SideName } from './comparison.ts';

const MAX_ROWS = 20;

function tableOf({ title, changes }: { title: string; changes: Change[] }): Table {
  const rows = changes.slice(0, MAX_ROWS).flatMap((change) => {
    const { kind, unsure, a, b } = change;
    const error = errorText(change);
    const row = [
      unsure ? `${kind}?` : kind,
      eventText(change),
      subjectText(change) ?? '',
      siteText(change) ?? '',
      amountText(change, a),
      amountText(change, b),
    ];
    return error === undefined ? [row] : [row, ['', '', error, '', '', '']];
  });
  const more = changes.length - MAX_ROWS;
  return {
    title,
    heads: ['What', 'Event', 'Who', 'Site', 'A', 'B'],
    textColumns: 4,
    rows,
    rest: more > 0 ? `and ${formatCount(more)} more, which --json lists` : undefined,
  };
}

/** A comparison for a terminal. */
export function comparisonText(comparison: Comparison, names: Record<SideName, string>): string {
  const about = (side: SideName): string =>
    `${side.toUpperCase()}: ${names[side]}, ${plural(comparison[side].publishes, 'publish', 'publishes')}`;
  const notes = [
    ...(comparison.changes.some(({ unsure }) => unsure)
      ? ['? The trace that has less of it is incomplete.']
      : []),
    ...omissionsOf(comparison),
  ];
  const lines = [
    ...[verdictText(comparison), about('a'), about('b'), ...warningsOf(comparison)].map(printable),
    ...sectionsOf(comparison).map(tableOf).flatMap(tableLines),
    ...(notes.length > 0 ? ['', ...notes.map(printable)] : []),
  ];
  return `${lines.map((line) => line.trimEnd()).join('\n')}\n`;
}
