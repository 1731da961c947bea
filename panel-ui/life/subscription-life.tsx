import { Fragment } from 'preact';
import { useCallback } from 'preact/hooks';
import { type Life, livesOf } from '../../trace/analysis/subscription-life.ts';
import type { SubscriptionRecord, TraceSource } from '../../trace/store/records.ts';
import { plural } from '../../trace/text/format.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useAnalysis } from '../state/use-analysis.ts';
import { CalledStep, EndStep, FailedStep, SubscribedStep } from './life-steps.tsx';

const MAX_FAILURES = 3;

export function LifeSteps({ state, life }: { state: PanelState; life: Life }) {
  const { subscription, failedUnsubscribes } = life;
  const earlier = failedUnsubscribes.length - MAX_FAILURES;
  const shown = failedUnsubscribes.slice(-MAX_FAILURES);
  const failedFirst = shown.every(({ time }) => time < (life.first?.time ?? -Infinity));
  const called = <CalledStep key="called" state={state} life={life} />;
  const failures = (
    <Fragment key="failures">
      {earlier > 0 && (
        <p class="life-step muted" data-step="failed">
          {plural(earlier, 'earlier unsubscribe')} failed
        </p>
      )}
      {shown.map((failure, at) => (
        <FailedStep key={at} state={state} failure={failure} />
      ))}
    </Fragment>
  );
  return (
    <div class="life" role="group" aria-label={`Life of ${subscription.name}`}>
      <SubscribedStep state={state} subscription={subscription} />
      {failedFirst ? [failures, called] : [called, failures]}
      <EndStep state={state} subscription={subscription} />
    </div>
  );
}

export function SubscriptionLife({
  state,
  subscription,
}: {
  state: PanelState;
  subscription: SubscriptionRecord;
}) {
  const analyse = useCallback((source: TraceSource) => livesOf(source, [subscription]), [subscription]);
  const life = useAnalysis(state.source.value, analyse)?.[0];
  return life ? <LifeSteps state={state} life={life} /> : <p class="muted">Counting…</p>;
}

/** A subscriber's name, which opens and closes its life. */
export function LifeToggle({ name, open, onToggle }: { name: string; open: boolean; onToggle: () => void }) {
  return (
    <button type="button" class="clip fold" title={name} aria-expanded={open} onClick={onToggle}>
      {name}
    </button>
  );
}
