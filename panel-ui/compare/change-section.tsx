import { useState } from 'preact/hooks';
import {
  amountText,
  errorText,
  eventText,
  siteText,
  subjectText,
} from '../../trace/compare/comparison-words.ts';
import type { Change, SideName } from '../../trace/compare/comparison.ts';
import { formatCount } from '../../trace/text/format.ts';

const PAGE = 100;

/** Opens one trace with a filter. */
type Show = (side: SideName, filter: string) => void;

export function ChangeSection({ title, changes, show }: { title: string; changes: Change[]; show: Show }) {
  const [limit, setLimit] = useState(PAGE);
  return (
    <div class="changes" data-change={changes[0]!.change}>
      <div class="changes-head">
        <h3>
          {title} <span class="badge">{formatCount(changes.length)}</span>
        </h3>
        <span aria-hidden="true">A</span>
        <span aria-hidden="true">B</span>
      </div>
      <ul aria-label={title}>
        {changes.slice(0, limit).map((change, index) => (
          <ChangeRow key={index} change={change} show={show} />
        ))}
      </ul>
      {changes.length > limit && (
        <button type="button" class="link" onClick={() => setLimit(limit + PAGE)}>
          Show more of the other {formatCount(changes.length - limit)}
        </button>
      )}
    </div>
  );
}

function ChangeRow({ change, show }: { change: Change; show: Show }) {
  const error = errorText(change);
  const amount = (name: SideName) => {
    const side = change[name];
    if (!side) return <span class="change-amount muted">–</span>;
    const text = amountText(change, side);
    const label = `${text} in ${name.toUpperCase()}: show the publishes`;
    return (
      <button
        type="button"
        class="change-amount link"
        aria-label={label}
        title={label}
        onClick={() => show(name, side.filter)}
      >
        {text}
      </button>
    );
  };
  return (
    <li class="change">
      <span class="muted">
        {change.kind}
        {change.unsure && (
          <span class="badge" title="The trace that has less of it is incomplete">
            unsure
          </span>
        )}
      </span>
      <div class="change-text">
        <strong>{eventText(change)}</strong>
        <span>
          {subjectText(change)}
          {error !== undefined && <span class="change-error">{error}</span>}
        </span>
        <span class="muted" title={(change.b ?? change.a)!.site?.file}>
          {siteText(change)}
        </span>
      </div>
      {amount('a')}
      {amount('b')}
    </li>
  );
}
