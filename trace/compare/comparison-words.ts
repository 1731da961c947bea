/** A comparison in words, for the terminal and the viewer alike. */
import { formatCount, formatDuration, plural } from '../text/format.ts';
import { type Change, changesFlow, type Comparison, type NamedEvent, type Side } from './comparison.ts';
import { pathOf } from './stable-names.ts';

const MAX_NAMED_EVENTS = 3;

const TITLES: Record<Change['change'], string> = {
  outcomes: 'Outcomes changed',
  went: 'Only in A',
  appeared: 'Only in B',
  count: 'Counts changed',
  slower: 'Slower in B (no change of flow)',
  order: 'Order changed (no change of flow)',
};

const PARTS = {
  thinned: 'Thinned, so publishers and causes were compared by the first publishes only',
  chunks: "A stream's chunks, so counts were not compared",
};

export const eventText = ({ event, bus }: NamedEvent): string =>
  `${event || '(empty name)'}${bus ? ` (${bus})` : ''}`;

export function verdictText({ flow, changes }: Comparison): string {
  const count = plural(changes.filter(changesFlow).length, 'change');
  if (flow === 'same') return 'The flow is the same.';
  return flow === 'differs'
    ? `The flow differs: ${count}.`
    : `The flow may differ: ${count}, which an incomplete trace could explain.`;
}

/** The changes under their headings, in order. */
export function sectionsOf({ changes }: Comparison): { title: string; changes: Change[] }[] {
  return Object.entries(TITLES)
    .map(([kind, title]) => ({ title, changes: changes.filter(({ change }) => change === kind) }))
    .filter((section) => section.changes.length > 0);
}

/** Who the change is about, beside its event. */
export function subjectText({ name, cause, overtook }: Change): string | undefined {
  if (cause) return `${name}, ${cause.via ? `${cause.via} after` : 'during'} ${eventText(cause)}`;
  return overtook === undefined ? name : `${name}, now before ${overtook}`;
}

/** What one trace has of it: `3`, `2 ok, 1 threw` or `4.0 ms`. */
export function amountText({ change }: Change, side: Side | null): string {
  if (!side) return '-';
  if (side.selfTime !== undefined) return formatDuration(side.selfTime);
  const outcomes = Object.entries(side.outcomes ?? {});
  const isTelling = change === 'outcomes' || outcomes.some(([outcome]) => outcome !== 'ok');
  if (!isTelling || outcomes.length === 0) return formatCount(side.count);
  return outcomes.map(([outcome, count]) => `${formatCount(count)} ${outcome}`).join(', ');
}

/** As `src/cart.ts:18`. An address or an absolute path is cut to its last folder, as the rest differs anyway. */
export function siteText({ a, b }: Change): string | undefined {
  const { site } = (b ?? a)!;
  if (!site?.file) return undefined;
  const isAbsolute = /^(?:[/\\~]|[a-z]+:[/\\])/i.test(site.file);
  const path = isAbsolute ? pathOf(site.file).split('/').slice(-2).join('/') : site.file;
  return site.line === 0 ? path : `${path}:${site.line}`;
}

export function errorText({ change, a, b }: Change): string | undefined {
  return change === 'slower' || change === 'order' ? undefined : (b?.error ?? a?.error);
}

/** Why the verdict may not be the whole truth. */
export function warningsOf({ a, b }: Comparison): string[] {
  return [
    ...a.gaps.map((gap) => `A may be incomplete: ${gap}`),
    ...b.gaps.map((gap) => `B may be incomplete: ${gap}`),
    ...(a.publishes + b.publishes === 0 ? ["Neither trace has a publish of the app's own."] : []),
  ];
}

/** What was left out on purpose. */
export function omissionsOf({ a, b, partly, librariesCountedIn }: Comparison): string[] {
  const lines = Object.entries(PARTS).flatMap(([reason, text]) => {
    const events = partly.filter((each) => each.reason === reason);
    if (events.length === 0) return [];
    const more = events.length - MAX_NAMED_EVENTS;
    const names = events.slice(0, MAX_NAMED_EVENTS).map(eventText).join(', ');
    return `${text}: ${names}${more > 0 ? ` and ${formatCount(more)} more` : ''}.`;
  });
  if (librariesCountedIn) {
    const sides = librariesCountedIn.map((side) => side.toUpperCase()).join(' and ');
    lines.unshift(
      `Left out: libraries' publishers and the subscribers that they add, since ${sides} only counted their traffic.`,
    );
  }
  if (a.libraryPublishes + b.libraryPublishes === 0) return lines;
  const counts = `${plural(a.libraryPublishes, 'publish', 'publishes')} in A and ${formatCount(b.libraryPublishes)} in B`;
  return [`Left out: ${counts} that Node or a library kept to itself.`, ...lines];
}
