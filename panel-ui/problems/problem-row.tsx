import { useId } from 'preact/hooks';
import type { Finding } from '../../trace/analysis/problems/problem.ts';
import { exactTerm } from '../../trace/filter/parse-filter.ts';
import { indexByTime } from '../../trace/store/by-time.ts';
import { formatCount } from '../../trace/text/format.ts';
import { siteName } from '../../trace/text/labels.ts';
import type { PanelState } from '../state/panel-state.ts';
import { Icon } from '../widgets/icon.tsx';
import { SiteLink } from '../widgets/site-link.tsx';

export function ProblemRow({ state, finding }: { state: PanelState; finding: Finding }) {
  const { kind, severity, message, count, sites, publish } = finding;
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
  return (
    <li class={`problem problem-${severity}`}>
      <span class="problem-mark" role="img" aria-label={severity} title={severity}>
        {severity !== 'info' && <Icon name={severity} />}
      </span>
      <div class="problem-text">
        <p id={id}>
          <strong>{kind}</strong> {count > 1 && <span class="badge">×{formatCount(count)}</span>} {message}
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
      </div>
      <button type="button" class="button" aria-describedby={id} onClick={jump}>
        {publish ? 'Show publish' : 'Show subscribers'}
      </button>
    </li>
  );
}
