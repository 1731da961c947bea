import { useState } from 'preact/hooks';
import type { DeliveryRecord, PublishRecord } from '../../trace/store/records.ts';
import { LifeToggle, SubscriptionLife } from '../life/subscription-life.tsx';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { deliveryFacts, deliveryTime, outcomeText } from '../../trace/text/delivery-text.ts';
import { formatCount, formatDuration, plural } from '../../trace/text/format.ts';
import { extentOf, failed, measured, resolutionOf } from '../../trace/analysis/publish-times.ts';
import { Icon } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';
import { StackList } from './stack-list.tsx';

const PAGE = 50;

const NOT_CALLED: Partial<Record<DeliveryRecord['outcome'], string>> = {
  filtered: 'its filter turned the payload down',
  skipped: 'an earlier error ended the publish',
};

export function Waterfall({ state, publish }: { state: PanelState; publish: PublishRecord }) {
  useRevision(state);
  const [limit, setLimit] = useState(PAGE);
  const { deliveries, untraced, droppedDeliveries } = publish;
  const extent = Math.max(extentOf(publish), resolutionOf(publish), 0.001);
  const shown = deliveries.filter((delivery, at) => at < limit || failed(delivery));
  return (
    <>
      <ol class="waterfall">
        {shown.map((delivery, at) => (
          <DeliveryRow key={at} state={state} delivery={delivery} extent={extent} />
        ))}
      </ol>
      {shown.length < deliveries.length && (
        <button type="button" class="link" onClick={() => setLimit(limit * 4)}>
          Show more ({formatCount(deliveries.length - shown.length)} left)
        </button>
      )}
      {deliveries.length === 0 && publish.duration !== undefined && (
        <p class="muted">
          {untraced === undefined ? 'Nobody was subscribed.' : 'No traced subscriber was called.'}
        </p>
      )}
      {droppedDeliveries > 0 && (
        <p class="muted">
          {plural(droppedDeliveries, 'more delivery was', 'more deliveries were')} over the limit and not
          recorded.
        </p>
      )}
      {untraced !== undefined && (
        <p class="muted">
          Untraced: {formatDuration(untraced, resolutionOf(publish))}. This bus may have subscribers that
          tracing cannot see.
        </p>
      )}
    </>
  );
}

function DeliveryRow({
  state,
  delivery,
  extent,
}: {
  state: PanelState;
  delivery: DeliveryRecord;
  extent: number;
}) {
  useRevision(state);
  const [lifeOpen, setLifeOpen] = useState(false);
  const { subscription, error, outcome, wait, duration, settledAfter } = delivery;
  const ran = measured(delivery);
  const facts = NOT_CALLED[outcome] ?? deliveryFacts(delivery).join(' · ');
  const span = (start: number, length: number) => ({
    left: `${(start / extent) * 100}%`,
    width: `${(Math.max(0, length) / extent) * 100}%`,
  });
  return (
    <li data-outcome={outcome}>
      <div class="details-line">
        <span class="delivery-name">
          {failed(delivery) && <Icon name="error" />}
          <LifeToggle name={subscription.name} open={lifeOpen} onToggle={() => setLifeOpen(!lifeOpen)} />{' '}
          {subscription.schedule !== 'sync' && (
            <span class="badge" title="Its schedule">
              {subscription.schedule}
            </span>
          )}{' '}
          {subscription.wildcard && (
            <span class="badge" title={`Subscribed to ${subscription.event.name}`}>
              wildcard
            </span>
          )}{' '}
          {ran && outcome !== 'ok' && <span class="badge outcome">{outcomeText(delivery)}</span>}
        </span>{' '}
        {subscription.adopted ? (
          <span class="muted">subscribed before tracing</span>
        ) : (
          <SiteLink state={state} site={subscription.stack.site} />
        )}
      </div>{' '}
      {subscription.stackAssumed && (
        <p
          class="muted"
          title="Tracing took no stack for this subscription, since many like it were being made."
        >
          Its line is assumed from others like it.
        </p>
      )}
      <div class="delivery-timing">
        {ran && (
          <span class="delivery-track" aria-hidden="true">
            <i data-kind="wait" style={span(0, wait)} />
            {settledAfter !== undefined && (
              <i data-kind="async" style={span(wait + duration, settledAfter - duration)} />
            )}
            <i data-kind="work" style={span(wait, duration)} />
          </span>
        )}
        {ran ? (
          <span class="delivery-time">{deliveryTime(delivery)}</span>
        ) : (
          <span class="badge">{outcomeText(delivery)}</span>
        )}{' '}
        {facts && <span class="muted delivery-facts">{facts}</span>}
      </div>
      {error && (
        <div class="delivery-error">
          <p>
            {error.name}: {error.message}
          </p>
          {error.stack.sites.length > 0 && <StackList state={state} stack={error.stack} limit={2} />}
        </div>
      )}
      {lifeOpen && <SubscriptionLife state={state} subscription={subscription} />}
    </li>
  );
}
