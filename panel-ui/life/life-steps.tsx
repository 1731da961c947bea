/** The steps in the life of a subscription, each as one line: what happened, when, and the code that did it. */
import type { ComponentChildren } from 'preact';
import type { Life } from '../../trace/analysis/subscription-life.ts';
import type { EndedBy, Likeness } from '../../trace/format.ts';
import type {
  FailedUnsubscribeRecord,
  PublishRecord,
  SiteRecord,
  SubscriptionRecord,
} from '../../trace/store/records.ts';
import { formatClock, formatCount, plural } from '../../trace/text/format.ts';
import { noCallsText, siteName } from '../../trace/text/labels.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { SiteLink } from '../widgets/site-link.tsx';

const WITH_OTHERS: Record<EndedBy, string | undefined> = {
  listener: undefined,
  event: 'with every subscriber of the event',
  bus: 'with every subscriber of the bus',
};

const LIKENESSES: Record<Likeness, string> = {
  function: 'the same function, but another this or option',
  name: 'another function of the same name',
  text: 'another function that reads alike',
};

interface StepProps {
  readonly state: PanelState;
  readonly kind: 'subscribed' | 'called' | 'failed' | 'ended' | 'live';
  readonly title: string;
  readonly time?: number | undefined;
  readonly site?: SiteRecord | null | undefined;
  readonly children?: ComponentChildren;
}

function Step({ state, kind, title, time, site, children }: StepProps) {
  useRevision(state);
  return (
    <div class="life-step" data-step={kind}>
      <p>
        <strong>{title}</strong> {time !== undefined && <span class="muted">at {formatClock(time)} </span>}
        {site && <span>by {siteName(site)} </span>}
        {children}
      </p>{' '}
      <SiteLink state={state} site={site ?? null} />
    </div>
  );
}

interface SubscriptionProps {
  readonly state: PanelState;
  readonly subscription: SubscriptionRecord;
}

export function SubscribedStep({ state, subscription }: SubscriptionProps) {
  useRevision(state);
  const { adopted, subscribedAt, stack, occasion } = subscription;
  if (adopted) return <Step state={state} kind="subscribed" title="Subscribed before tracing" />;
  return (
    <Step state={state} kind="subscribed" title="Subscribed" time={subscribedAt} site={stack.site}>
      {occasion && <span class="muted">while handling {occasion.name}</span>}
    </Step>
  );
}

export function CalledStep({ state, life }: { state: PanelState; life: Life }) {
  const { subscription, calls, errors, passedOver, first, last } = life;
  const { dropped, unrecorded } = state.source.value;
  const isWhole = dropped + unrecorded === 0;
  const none = isWhole ? noCallsText(subscription.event) : 'no calls kept';
  const called = calls === 1 ? 'Called once' : `Called ${formatCount(calls)} times`;
  const remarks = [
    errors > 0 && plural(errors, 'error'),
    passedOver > 0 && `${formatCount(passedOver)} filtered or skipped`,
    calls > 0 && !isWhole && 'the trace lacks some publishes',
  ].filter(Boolean);
  const jump = (label: string, publish: PublishRecord) => (
    <span class="muted">
      {label}{' '}
      <button type="button" class="link" title="Show this publish" onClick={() => state.reveal(publish)}>
        {formatClock(publish.time)}
      </button>{' '}
    </span>
  );
  return (
    <Step state={state} kind="called" title={calls > 0 ? called : none[0]!.toUpperCase() + none.slice(1)}>
      {first && jump(first === last ? 'at' : 'from', first)}
      {last && last !== first && jump('to', last)}
      {remarks.length > 0 && <span class="muted">({remarks.join(', ')})</span>}
    </Step>
  );
}

export function FailedStep({ state, failure }: { state: PanelState; failure: FailedUnsubscribeRecord }) {
  useRevision(state);
  const { time, stack, lookAlike } = failure;
  return (
    <Step state={state} kind="failed" title="Unsubscribe failed" time={time} site={stack.site}>
      <span class="muted">
        {lookAlike ? `which passed ${LIKENESSES[lookAlike.likeness]}` : 'which matched no subscriber'}
      </span>
    </Step>
  );
}

export function EndStep({ state, subscription }: SubscriptionProps) {
  useRevision(state);
  const { unsubscribedAt, ending } = subscription;
  if (unsubscribedAt === undefined) return <Step state={state} kind="live" title="Still subscribed" />;
  const how = ending ? WITH_OTHERS[ending.by] : 'with no call to unsubscribe seen, as after a once';
  return (
    <Step
      state={state}
      kind="ended"
      title={ending ? 'Removed' : 'Ended'}
      time={unsubscribedAt}
      site={ending?.stack.site}
    >
      {how && <span class="muted">{how}</span>}
    </Step>
  );
}
