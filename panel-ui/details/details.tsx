import { useMemo } from 'preact/hooks';
import type { InteractionRecord, PublishRecord } from '../../trace/store/records.ts';
import { indexByTime } from '../../trace/store/by-time.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { formatClock, formatCount, formatDuration } from '../../trace/text/format.ts';
import { eventName, interactionName, publisherName } from '../../trace/text/labels.ts';
import { subscriberCount } from '../timeline/list/columns.ts';
import { resolutionOf, totalOf } from '../../trace/analysis/publish-times.ts';
import { IconButton } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';
import { CauseChain } from './cause-chain.tsx';
import { PayloadChanges } from './payload/payload-changes.tsx';
import { PayloadTree } from './payload/payload-tree.tsx';
import { busLabel, followsThinned, previousPublish } from './publish-neighbours.ts';
import { Section } from './section.tsx';
import { StackList } from './stack-list.tsx';
import { UnmappedNotes } from './unmapped-notes.tsx';
import { Unsubscribes } from './unsubscribes.tsx';
import { Waterfall } from './waterfall.tsx';

interface DetailsProps {
  readonly state: PanelState;
  readonly publish: PublishRecord;
  readonly onZoom: () => void;
  readonly onClose: () => void;
  readonly onInteraction: (interaction: InteractionRecord) => void;
}

export function Details({ state, publish, onZoom, onClose, onInteraction }: DetailsProps) {
  useRevision(state);
  const { event, bus, stack, id, interaction } = publish;
  const source = state.source.value;
  const { publishes, contexts } = source;
  // It searches the trace, so not at every redraw.
  const previous = useMemo(() => previousPublish(source, publish), [source, publish]);
  const onBus = busLabel(source, publish);
  const total = totalOf(publish);
  const count = formatCount(subscriberCount(publish));
  const where = [onBus && `on ${onBus}`, contexts.length > 1 && `in ${bus.context.label}`].filter(Boolean);
  return (
    <section class="details" aria-label="Details">
      <div class="details-title">
        <h2 title={eventName(event)}>{eventName(event)}</h2>
        <span class="muted details-clock">{formatClock(publish.time)}</span>
        <IconButton icon="zoom" label="Zoom to this publish" onClick={onZoom} />
        <IconButton icon="close" label="Close details" onClick={onClose} />
      </div>
      <div class="details-body">
        <div class="details-origin">
          <p class="details-line">
            <span class="clip" title={publisherName(publish)}>
              <span class="muted">from</span> {publisherName(publish)}
            </span>{' '}
            <SiteLink state={state} site={stack.site} />
          </p>
          {where.length > 0 && <p class="muted">{where.join(' ')}</p>}
          {interaction && (
            <p>
              <span class="muted">after</span>{' '}
              <button
                type="button"
                class="link"
                aria-pressed={state.interaction.value === interaction}
                title="Narrow every view to this interaction"
                onClick={() => onInteraction(interaction)}
              >
                {interactionName(interaction)}
              </button>
            </p>
          )}
          <UnmappedNotes publish={publish} />
          {indexByTime(publishes, publish) < 0 && (
            <p class="muted">This publish has since been dropped from the trace.</p>
          )}
        </div>
        <Section title="Payload">
          {publish.copiedLate && (
            <p class="muted">
              This publish was about to be thinned, so its payload was copied after a subscriber had run, and
              may have been changed.
            </p>
          )}
          <PayloadTree key={id} state={state} json={publish.payload} />
          {previous && <PayloadChanges state={state} publish={publish} previous={previous} />}
          {previous && followsThinned(source, publish, previous) && (
            <p class="muted">Thinned publishes may lie between the two.</p>
          )}
        </Section>
        <Section
          title="Subscribers"
          note={
            total === undefined
              ? `${count} so far`
              : `${count} · ${formatDuration(total, resolutionOf(publish))}`
          }
        >
          <Waterfall key={id} state={state} publish={publish} />
        </Section>
        <Unsubscribes key={id} state={state} publish={publish} />
        <Section title="Cause">
          <CauseChain state={state} publish={publish} />
        </Section>
        <Section title="Stack">
          <StackList key={id} state={state} stack={stack} withExcerpt />
        </Section>
      </div>
    </section>
  );
}
