import { useCallback, useState } from 'preact/hooks';
import type { SubscriberStatistics } from '../../trace/analysis/statistics/statistics.ts';
import { type Life, livesOf } from '../../trace/analysis/subscription-life.ts';
import type { SubscriptionRecord, TraceSource } from '../../trace/store/records.ts';
import { formatCount, plural } from '../../trace/text/format.ts';
import { busName, eventName } from '../../trace/text/labels.ts';
import { LifeSteps } from '../life/subscription-life.tsx';
import { busNumber } from '../state/bus-numbers.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useAnalysis } from '../state/use-analysis.ts';
import { IconButton } from '../widgets/icon.tsx';

const PAGE = 20;

/** A row stands for all that were made at its site under its name. The latest come first. */
function* livesOfRow(
  source: TraceSource,
  subscription: SubscriptionRecord,
  limit: number,
): Generator<void, { lives: Life[]; total: number }> {
  const all = new Set([subscription]);
  for (const each of Array.from(source.subscriptions)) {
    yield;
    const isAlike = each.event === subscription.event && each.stack.site === subscription.stack.site;
    if (isAlike && each.name === subscription.name) all.add(each);
  }
  const latest = [...all].sort((a, b) => b.subscribedAt - a.subscribedAt || b.id - a.id).slice(0, limit);
  return { lives: yield* livesOf(source, latest), total: all.size };
}

interface LivesProps {
  readonly state: PanelState;
  readonly row: SubscriberStatistics;
  readonly onClose: () => void;
}

export function SubscriberLives({ state, row: { subscription }, onClose }: LivesProps) {
  const source = state.source.value;
  const [limit, setLimit] = useState(PAGE);
  const analyse = useCallback(
    (each: TraceSource) => livesOfRow(each, subscription, limit),
    [subscription, limit],
  );
  const { lives = [], total = 0 } = useAnalysis(source, analyse) ?? {};
  const placeOf = ({ bus, event }: SubscriptionRecord): string => {
    const number = busNumber(source, bus);
    return [
      number !== null && `on ${busName(event) || 'instance'} #${number}`,
      source.contexts.length > 1 && `in ${bus.context.label}`,
    ]
      .filter(Boolean)
      .join(' ');
  };
  return (
    <section class="details" aria-label="Life of the subscriber">
      <div class="details-title">
        <h2>{subscription.name}</h2>
        <span class="muted clip spacer">
          {total > 0 ? `${plural(total, 'subscription')} to ${eventName(subscription.event)}` : 'Counting…'}
          {total > 1 && ', the latest first'}
        </span>
        <IconButton icon="close" label="Close the subscriber's life" onClick={onClose} />
      </div>
      <div class="details-body">
        <ol class="subscriber-lives">
          {lives.map((life) => (
            <li key={life.subscription.id}>
              <p class="muted">{placeOf(life.subscription)}</p>
              <LifeSteps state={state} life={life} />
            </li>
          ))}
          {total > lives.length && (
            <li>
              <button type="button" class="link" onClick={() => setLimit(limit * 4)}>
                Show more ({formatCount(total - lives.length)} left)
              </button>
            </li>
          )}
        </ol>
      </div>
    </section>
  );
}
