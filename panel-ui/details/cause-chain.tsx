import type { PublishRecord } from '../../trace/store/records.ts';
import type { PanelState } from '../state/panel-state.ts';
import { useRevision } from '../state/use-revision.ts';
import { plural } from '../../trace/text/format.ts';
import { eventName, publisherName, viaTextOf } from '../../trace/text/labels.ts';
import { Icon } from '../widgets/icon.tsx';
import { causeTree } from './cause-tree.ts';
import { mayHaveThinnedEffects } from './publish-neighbours.ts';

function placeOf(publish: PublishRecord): string {
  const { cause, causeVia, bus } = publish;
  if (!cause) return `from ${publisherName(publish)}`;
  const { name } = cause.subscription;
  if (causeVia === 'message') return `from ${name} to ${bus.context.label}`;
  return causeVia ? `after ${name}` : `in ${name}`;
}

export function CauseChain({ state, publish }: { state: PanelState; publish: PublishRecord }) {
  useRevision(state);
  const { links, above, truncated } = causeTree(publish);
  const lost = links[0]!.publish.causeMissing;
  const sampled = mayHaveThinnedEffects(state.source.value, publish);
  if (links.length === 1 && !lost) {
    return (
      <p class="muted">
        Not published from a traced subscriber, and it caused no other publish{sampled && ' that was kept'}.
      </p>
    );
  }
  return (
    <>
      {lost && <p class="muted">Caused by a publish that is not in this trace.</p>}
      {above > 0 && <p class="muted">{plural(above, 'earlier cause')}: select the first below to go on.</p>}
      <ol class="causes">
        {links.map(({ publish: link, level }) => (
          <li key={link.id}>
            <button
              type="button"
              class="clip"
              aria-current={link === publish}
              title={[eventName(link.event), viaTextOf(link), placeOf(link)].filter(Boolean).join(' ')}
              style={{ paddingLeft: `${4 + Math.max(0, Math.min(level, 10) - 1) * 12}px` }}
              onClick={() => state.reveal(link)}
            >
              {level > 0 && <Icon name={link.causeVia ? 'later' : 'caused'} />}
              <span>{eventName(link.event)}</span>{' '}
              {link.causeVia && <span class="cause-via">{viaTextOf(link)}</span>}{' '}
              <span class="muted">{placeOf(link)}</span>
            </button>
          </li>
        ))}
      </ol>
      {sampled && <p class="muted">Any thinned publishes that it caused are not listed.</p>}
      {truncated && <p class="muted">It caused more publishes than are shown here.</p>}
    </>
  );
}
