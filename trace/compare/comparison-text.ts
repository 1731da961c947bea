import { tableLines } from '../convert/to-text.ts';
import { formatCount, plural } from '../text/format.ts';
import { printable, shortened } from '../text/printable.ts';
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
const MAX_ERROR = 160;

function cellsOf(change: Change): string[] {
  return [
    change.unsure ? `${change.kind}?` : change.kind,
    eventText(change),
    subjectText(change) ?? '',
    siteText(change) ?? '',
    amountText(change, change.a),
    amountText(change, change.b),
  ];
}

/** A table, and under it the errors, which would stretch a column. */
function sectionLines({ title, changes }: { title: string; changes: Change[] }): string[] {
  const shown = changes.slice(0, MAX_ROWS);
  const more = changes.length - shown.length;
  const table = tableLines({
    title,
    heads: ['What', 'Event', 'Who', 'Site', 'A', 'B'],
    textColumns: 4,
    rows: shown.map(cellsOf),
    rest: more > 0 ? `and ${formatCount(more)} more, which --json lists` : undefined,
  });
  const errors = shown.flatMap((change) => {
    const error = errorText(change);
    return error === undefined ? [] : printable(shortened(`  In ${change.name}: ${error}`, MAX_ERROR));
  });
  return [...table, ...errors];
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
    ...sectionsOf(comparison).flatMap(sectionLines),
    ...(notes.length > 0 ? ['', ...notes.map(printable)] : []),
  ];
  return `${lines.join('\n')}\n`;
}
