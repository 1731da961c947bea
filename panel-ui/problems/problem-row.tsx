import { useId } from 'preact/hooks';
import type { Finding } from '../../trace/analysis/problems/problem.ts';
import { exactTerm } from '../../trace/filter/parse-filter.ts';
import { indexByTime } from '../../trace/store/by-time.ts';
import { formatCount } from '../../trace/text/format.ts';
import { siteName } from '../../trace/text/labels.ts';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';
import { setDismissed } from './dismissals.ts';

interface RowProps {
  readonly state: PanelState;
  readonly finding: Finding;
  readonly dismissed: boolean;
}

export function ProblemRow({ state, finding, dismissed }: RowProps) {
  const { kind, title, severity, message, remedy, count, sites, publish } = finding;
  const id = useId();
  const showEvidence = () => {
    if (publish && indexByTime(state.source.value.publishes, publish) >= 0) return state.reveal(publish);
    state.filterText.value = exactTerm('event', finding.event);
    state.setRange(null);
    state.tab.value = publish ? 'timeline' : 'subscribers';
  };
  const jump = ({ currentTarget }: Event) => {
    const panel = (currentTarget as HTMLElement).closest('.pubscope')!;
    showEvidence();
    // The button goes with its view, and would drop the keyboard's place.
    requestAnimationFrame(() => panel.querySelector<HTMLElement>('[role=tab][aria-selected=true]')?.focus());
  };
  const toggleDismissed = ({ currentTarget }: Event) => {
    const row = (currentTarget as HTMLElement).closest('li')!;
    const neighbour = row.nextElementSibling ?? row.previousElementSibling;
    const tab = row.closest('.pubscope')!.querySelector<HTMLElement>('[role=tab][aria-selected=true]');
    // The button goes with its row.
    (neighbour?.querySelector<HTMLElement>('.problem-actions > :last-child') ?? tab)?.focus();
    setDismissed(state.settings, finding.identity, !dismissed);
  };
  // Its identity is of the mapped names, so it would be back as soon as they are known.
  const isMapping = sites.some(({ site }) => site.resolving);
  return (
    <li class={`problem problem-${severity}`}>
      <span class="problem-mark" role="img" aria-label={severity} title={severity}>
        {severity !== 'info' && <Icon name={severity} />}
      </span>
      <div class="problem-text">
        <p id={id}>
          <strong title={title}>{kind}</strong>{' '}
          {count > 1 && <span class="badge">×{formatCount(count)}</span>} {message}
        </p>
        <p class="problem-sites">
          {sites.map(({ role, site }) => (
            <span key={`${role} ${site.id}`}>
              <span class="muted clip">
                {role} in {siteName(site)}
              </span>{' '}
              <SiteLink state={state} site={site} />
            </span>
          ))}
        </p>
        <p>
          <span class="muted">Usual fix:</span> {remedy}
        </p>
      </div>
      <div class="problem-actions">
        <button type="button" class="button" aria-describedby={id} onClick={jump}>
          {publish ? 'Show publish' : 'Show subscribers'}
        </button>
        <button
          type="button"
          class="button"
          aria-describedby={id}
          disabled={isMapping}
          onClick={toggleDismissed}
        >
          {dismissed ? 'Restore' : 'Dismiss'}
        </button>
      </div>
    </li>
  );
}
