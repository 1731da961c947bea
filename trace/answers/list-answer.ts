import { checkedFilter } from '../filter/checked-filter.ts';
import { bothFilters } from '../filter/combine-filters.ts';
import { formatCount, plural } from '../text/format.ts';
import { type Answer, sectionOf } from './answer-text.ts';
import type { AskedTrace } from './asked-trace.ts';

export interface ListQuestion {
  readonly filter?: string | undefined;
  readonly includeLibrary?: boolean | undefined;
  readonly newestFirst?: boolean | undefined;
}

export function listAnswer(asked: AskedTrace, question: ListQuestion): Answer {
  const { source, list } = asked;
  const filter = checkedFilter(question.filter ?? '');
  const appFilter = asked.appFilter(question.includeLibrary ?? false);
  const matching = list.matching(filter);
  const shown = appFilter ? matching.filter(appFilter.publish) : matching;
  const head = [
    `Matching: ${formatCount(matching.length)} of ${plural(source.publishes.length, 'kept publish', 'kept publishes')}.`,
  ];
  if (shown.length < matching.length) {
    head.push(
      `Hidden as libraries' own: ${formatCount(matching.length - shown.length)} of those. includeLibrary shows them.`,
    );
  }
  const ordered = question.newestFirst ? shown.toReversed() : shown;
  return {
    head: [...head, ...list.losses(bothFilters(filter, appFilter))],
    sections: [sectionOf('publishes', 'Publishes', ordered, 20, (publish) => list.line(publish))],
  };
}
