import type { ComponentChildren } from 'preact';
import { useCallback, useState } from 'preact/hooks';
import { type Repeated, unsubscribesBefore } from '../../trace/analysis/unsubscribes-before.ts';
import type {
  FailedUnsubscribeRecord,
  PublishRecord,
  SubscriptionRecord,
  TraceSource,
} from '../../trace/store/records.ts';
import { formatCount } from '../../trace/text/format.ts';
import { EndStep, FailedStep } from '../life/life-steps.tsx';
import { LifeToggle, SubscriptionLife } from '../life/subscription-life.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { useAnalysis } from '../state/use-analysis.ts';
import { useRevision } from '../state/use-revision.ts';
import { SiteLink } from '../widgets/site-link.tsx';
import { Section } from './section.tsx';

const PAGE = 5;

/** Who no longer got a publish, and who still did although something tried to unsubscribe. */
export function Unsubscribes({ state, publish }: { state: PanelState; publish: PublishRecord }) {
  const analyse = useCallback((source: TraceSource) => unsubscribesBefore(source, publish), [publish]);
  const { former = [], failed = [] } = useAnalysis(state.source.value, analyse) ?? {};
  return (
    <>
      <ListSection title="No longer subscribed" all={former}>
        {(each) => <FormerRow key={each.latest.id} state={state} former={each} />}
      </ListSection>
      <ListSection title="Failed unsubscribes" all={failed}>
        {(each) => <FailedRow state={state} failed={each} />}
      </ListSection>
    </>
  );
}

interface ListProps<Each> {
  readonly title: string;
  readonly all: readonly Repeated<Each>[];
  readonly children: (each: Repeated<Each>) => ComponentChildren;
}

function ListSection<Each>({ title, all, children }: ListProps<Each>) {
  const [limit, setLimit] = useState(PAGE);
  if (all.length === 0) return null;
  return (
    <Section title={title} note={formatCount(all.reduce((sum, { count }) => sum + count, 0))}>
      <ol class="waterfall">{all.slice(0, limit).map(children)}</ol>
      {all.length > limit && (
        <button type="button" class="link" onClick={() => setLimit(limit * 4)}>
          Show more ({formatCount(all.length - limit)} left)
        </button>
      )}
    </Section>
  );
}

function Repeats({ count }: { count: number }) {
  if (count === 1) return null;
  return (
    <span class="badge" title="The latest of these is shown">
      ×{formatCount(count)}
    </span>
  );
}

function FormerRow({ state, former }: { state: PanelState; former: Repeated<SubscriptionRecord> }) {
  useRevision(state);
  const [open, setOpen] = useState(false);
  const { latest: subscription, count } = former;
  return (
    <li>
      <div class="details-line">
        <span class="delivery-name">
          <LifeToggle name={subscription.name} open={open} onToggle={() => setOpen(!open)} />{' '}
          <Repeats count={count} />
        </span>{' '}
        <SiteLink state={state} site={subscription.stack.site} />
      </div>
      {open ? (
        <SubscriptionLife state={state} subscription={subscription} />
      ) : (
        <EndStep state={state} subscription={subscription} />
      )}
    </li>
  );
}

function FailedRow({ state, failed }: { state: PanelState; failed: Repeated<FailedUnsubscribeRecord> }) {
  useRevision(state);
  const stayed = failed.latest.lookAlike?.subscription;
  return (
    <li>
      <div class="details-line">
        <span class="delivery-name">
          <span class="clip">{stayed ? `${stayed.name} stayed` : 'Nothing was removed'}</span>{' '}
          <Repeats count={failed.count} />
        </span>{' '}
        <SiteLink state={state} site={stayed?.stack.site ?? null} />
      </div>
      <FailedStep state={state} failure={failed.latest} />
    </li>
  );
}
