import { useMemo, useState } from 'preact/hooks';
import { resolutionOf } from '../../../trace/analysis/publish-times.ts';
import type { PublishRecord } from '../../../trace/store/records.ts';
import { formatCount, formatDuration, plural } from '../../../trace/text/format.ts';
import type { PanelState } from '../../state/panel-state.ts';
import { diffPayloads } from './diff-payloads.ts';
import { parsePayload } from './parse-payload.ts';
import { ValueParts } from './value-parts.tsx';

const PAGE = 20;

interface ChangesProps {
  readonly state: PanelState;
  readonly publish: PublishRecord;
  readonly previous: PublishRecord;
}

/** How a payload differs from the previous one of its event. Open or closed, it stays so from publish to publish. */
export function PayloadChanges({ state, publish, previous }: ChangesProps) {
  const [open, setOpen] = useState(false);
  const [limit, setLimit] = useState(PAGE);
  const difference = useMemo(() => {
    const [before, after] = [parsePayload(previous.payload), parsePayload(publish.payload)];
    return before && after && diffPayloads(before.value, after.value);
  }, [publish, previous]);
  if (!difference) return null;
  const { changes, partial } = difference;
  const none = partial ? 'No visible change' : 'No change';
  return (
    <div class="payload-changes">
      <p class="details-line">
        <button type="button" class="fold" aria-expanded={open} onClick={() => setOpen(!open)}>
          {changes.length > 0 ? plural(changes.length, 'change') : none} from the previous payload
        </button>{' '}
        <button
          type="button"
          class="link"
          title="Select the previous publish"
          onClick={() => state.reveal(previous)}
        >
          {formatDuration(publish.time - previous.time, resolutionOf(publish))} earlier
        </button>
      </p>
      {open && (
        <>
          {previous.bus !== publish.bus && <p class="muted">It was published on another instance.</p>}
          <ul class="payload" aria-label="Changes">
            {changes.slice(0, limit).map(({ path, before, after }) => (
              <li key={path}>
                <span class="badge">{before ? (after ? 'changed' : 'removed') : 'added'}</span>{' '}
                <span class="token-key">{path}</span>: {before && <ValueParts parts={before} />}
                {before && after && ' → '}
                {after && <ValueParts parts={after} />}
              </li>
            ))}
          </ul>
          {changes.length > limit && (
            <button type="button" class="link" onClick={() => setLimit(limit * 4)}>
              Show more ({formatCount(changes.length - limit)} left)
            </button>
          )}
          {partial && <p class="muted">What was redacted, cut or not captured cannot be compared.</p>}
          {!partial && changes.length === 0 && <p class="muted">The two payloads are equal.</p>}
        </>
      )}
    </div>
  );
}
